import * as fs from "node:fs";
import { devNull } from "node:os";
import { PassThrough, Readable, Writable } from "node:stream";
import { gunzipSync, gzipSync } from "node:zlib";
import { runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";
import { main } from "../src/main";

const path = temporaryFolder({});
const read = (name) => fs.readFileSync(path(name), "utf8");
const write = (files) =>
  Object.entries<string | Buffer>(files).map(([name, content]) => {
    fs.writeFileSync(path(name), content);
    return path(name);
  });

describe("--in-place", () => {
  test("replaces each file that succeeds, and goes on after one that does not", async () => {
    const files = { "bad.xml": "<a><v>1</v>", "none.xml": "<a/>", "good.xml": "<a ><v>1</v></a>" };
    const { status, stdout, stderr } = await runCommand([
      "filter",
      "--in-place",
      "--set",
      "v=2",
      ...write(files),
    ]);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/bad\.xml:1.*none\.xml: --set v matched nothing/s);
    expect(Object.keys(files).map(read)).toEqual(["<a><v>1</v>", "<a/>", "<a ><v>2</v></a>"]);
  });

  test.each([
    [["filter", "--set", "v=1"], "<v>&#49;</v>"],
    [["format"], "<a>\n  <v/>\n</a>\n"],
    [["format"], gzipSync("<a/>\n", { level: 0 })],
  ])("%j leaves a file that does not change untouched", async (args, content) => {
    const [file] = write({ same: content });
    const { ino, mtimeMs } = fs.statSync(file);
    expect(await runCommand([...args, "--in-place", file])).toMatchObject({ status: 0, stderr: "" });
    expect(fs.statSync(file)).toMatchObject({ ino, mtimeMs });
    expect(fs.readdirSync(path()).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });

  test("keeps gzip", async () => {
    const [file] = write({ packed: gzipSync("<a> <b/> </a>") });
    await runCommand(["format", "--minify", "--in-place", file]);
    expect(String(gunzipSync(fs.readFileSync(file)))).toBe("<a><b/></a>");
  });

  test("with --strict, a warning holds back only its own file", async () => {
    const files = write({ "1.xml": "<a />", "2.xml": "<a><b/></a>" });
    expect((await runCommand(["filter", "--strict", "--in-place", "--drop", "b", ...files])).status).toBe(1);
    expect([read("1.xml"), read("2.xml")]).toEqual(["<a />", "<a/>\n"]);
  });

  test.each([
    [["--in-place"], "needs files"],
    [["--in-place", "a", "-o", "b"], "cannot be used with"],
    [["--in-place", devNull], "not a regular file"],
    [["--in-place", "no-such.xml"], "cannot read no-such.xml"],
    [["a", "b"], "pass --in-place"],
  ])("%j is bad usage", async (args, message) => {
    expect(await runCommand(["format", ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe("--set", () => {
  test("splits at the first = outside brackets", async () => {
    const { stdout } = await runCommand(["filter", "--set", "a[@k='=]']/@k=b='c"], `<a k="=]"/>`);
    expect(stdout).toBe(`<a k="b='c"/>`);
  });

  const long = `<a>${"<b>text</b>".repeat(900_000)}<c/></a>`;

  test("prints nothing if it matches nothing, however long the file is", async () => {
    const { status, stdout } = await runCommand([
      "filter",
      "--set",
      "c=1",
      "--set",
      "d=1",
      ...write({ long }),
    ]);
    expect([status, stdout.length]).toEqual([2, 0]);
  });

  test("prints all once it matches", async () => {
    const { stdout } = await runCommand(["filter", "--set", "c=1", ...write({ long })]);
    expect(stdout === long.replace("<c/>", "<c>1</c>")).toBe(true);
  });
});

test("--output-encoding is the remedy for an encoding that cannot be written", async () => {
  const xml = '<?xml version="1.0" encoding="ISO-2022-JP"?><a/>';
  expect(await runCommand(["filter", "--preserve"], xml)).toMatchObject({
    stdout: "",
    stderr: expect.stringContaining("--output-encoding UTF-8"),
  });
});

test.each([
  ["--in-place", (file) => ["--in-place", file]],
  ["-o", (file) => [file, "-o", file]],
])("%s keeps what another program wrote meanwhile", async (_, argsFor) => {
  const [file] = write({ "raced.xml": "<a><b>1</b></a>" });
  // The warning of NaN comes in the middle of the job.
  let stderr = "";
  const racing = new Writable({
    write(chunk, _encoding, done) {
      if (stderr === "") fs.writeFileSync(file, "<theirs/>");
      stderr += chunk;
      done();
    },
  });
  const streams = { stdin: Readable.from([]), stdout: new PassThrough(), stderr: racing };
  const status = await main(["filter", "--compute", "b=number('x')", ...argsFor(file)], streams, "1");
  expect([status, read("raced.xml")]).toEqual([2, "<theirs/>"]);
  expect(stderr).toContain("raced.xml was changed by someone else meanwhile");
});
