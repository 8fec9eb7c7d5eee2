import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { lines, runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";

const path = temporaryFolder({ "a/.keep": "", "b/.keep": "", "c/.keep": "", "d/2": "", "e/1": "" });
const parts = (folder, decode = String) =>
  Object.fromEntries(
    readdirSync(path(folder))
      .filter((name) => name !== ".keep")
      .map((name) => [name, decode(readFileSync(path(`${folder}/${name}`)))]),
  );
const split = (xml, every, name) => runCommand(["split", "v", "--every", every, "-o", path(name)], xml);

test("each part is a whole document with the DOCTYPE, and its ancestors' tags and namespaces", async () => {
  const xml =
    '<!DOCTYPE r><r xmlns:p="u"><head/><g n="1"><v>1</v></g><g n="2"><v><v/></v><v><![CDATA[3]]></v></g></r>';
  expect(await split(xml, "2", "a/%02d.xml")).toEqual({
    ...lines(),
    stderr: expect.stringContaining("1:28: warning: <head> is left out of every part"),
  });
  expect(parts("a")).toEqual({
    "01.xml": '<!DOCTYPE r>\n<r xmlns:p="u"><g n="1"><v>1</v></g><g n="2"><v><v/></v></g></r>\n',
    "02.xml": '<!DOCTYPE r>\n<r xmlns:p="u"><g n="2"><v><![CDATA[3]]></v></g></r>\n',
  });
});

test("parts may be gzip, and larger than a chunk", async () => {
  await split(`<r>${"<v>text</v>".repeat(20_000)}</r>`, "10000", "b/%d.gz");
  const whole = `<r>${"<v>text</v>".repeat(10_000)}</r>\n`;
  expect(parts("b", (bytes) => String(gunzipSync(bytes)))).toEqual({ "1.gz": whole, "2.gz": whole });
});

test("after a fault, only the parts that were full are there", async () => {
  expect((await split("<r><v/><v/><v/>", "2", "c/%d")).status).toBe(1);
  expect(parts("c")).toEqual({ 1: "<r><v/><v/></r>\n" });
});

test("a part from an earlier run is pointed out, and a name without a number is refused", async () => {
  expect((await split("<v/>", "1", "d/%d")).stderr).toMatch(/d[/\\]2 already existed/);
  expect(await split("<v/>", "1", "d/x")).toMatchObject({ status: 2, stderr: expect.stringContaining("%d") });
});

test.each([["select"], ["split", "--every", "1", "-o", "%d"]])(
  "%s points out a file that stands before the path",
  async (...command) => {
    expect(await runCommand([...command, path("d/2"), "v"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("the path comes first"),
    });
  },
);

test("a part with the input's name replaces it at the end, unless --strict objects", async () => {
  const xml = `<r>${"<v>text</v>".repeat(20_000)}<end/></r>`;
  const args = ["split", "v", path("e/1"), "--every", "10000", "-o", path("e/%d")];
  const whole = `<r>${"<v>text</v>".repeat(10_000)}</r>\n`;
  writeFileSync(path("e/1"), xml);
  expect([(await runCommand([...args, "--strict"])).status, parts("e")[1]]).toEqual([1, xml]);
  expect([(await runCommand(args)).status, parts("e")]).toEqual([0, { 1: whole, 2: whole }]);
});
