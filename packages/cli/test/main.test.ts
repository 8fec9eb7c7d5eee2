import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { gunzipSync, gzipSync } from "node:zlib";
import { BIN, lines, runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";
import { posixTest } from "../../../test/support/system";

const SHOP =
  '<shop xmlns:p="urn:1"><book id="007"><title>A, "B"</title><author>X</author><author>Y</author></book><!--c--><book id="-5" p:k="&lt;"><title>=1+1</title></book></shop>';
const path = temporaryFolder({
  "shop.xml": SHOP,
  "shop.gz": gzipSync(SHOP),
  "bad.xml": Buffer.from("<a>\nCaf\xe9</a>", "latin1"),
  "book/a.xml": '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>',
  "book/a.dtd": '<!ENTITY e "E">',
  "big.xml": `<r>${"<i>text</i>".repeat(200_000)}</r>`,
  "out/kept.xml": "",
});

const run = (args, input = SHOP, terminal = {}) => runCommand(args, input, terminal);

test.each([
  ["check", "<stdin>: well-formed"],
  [
    "outline",
    "        1  /shop",
    "        2  /shop/book  @id @p:k",
    "        2  /shop/book/title",
    "        2  /shop/book/author",
  ],
  ["select author", '<author xmlns:p="urn:1">X</author>', '<author xmlns:p="urn:1">Y</author>'],
  ["select book --as json --limit 1", '{"@id":"007","title":"A, \\"B\\"","author":["X","Y"]}'],
  ["select title --as text --parser saxes", 'A, "B"', "=1+1"],
  ["select @id|author/text()", "007", "X", "Y", "-5"],
  ["select @q:k --ns q=urn:1 --as xml", "&lt;"],
  ["select book --field id=@id --field by[]=author", '{"id":"007","by":["X","Y"]}', '{"id":"-5","by":[]}'],
  [
    "select book --as csv --field id=@id --field t=title --field by=author --raw-cells",
    "id,t,by",
    '007,"A, ""B""",X',
    "-5,=1+1,",
  ],
  ["select book --as text --field id=@id --field by=author", "007\tX", "-5\t"],
  ["select //*|//@*|//text() --count", "14"],
  ["select * --count --limit 3", "3"],
  ["select title|author --wrap --limit 2", '{"title":"A, \\"B\\""}', '{"author":"X"}'],
  ["select book --wrap --field id=@id --limit 1", '{"book":{"id":"007"}}'],
  ["select book[2] --array title", '{"@id":"-5","@p:k":"<","title":["=1+1"]}'],
  ["filter", SHOP],
  [
    "filter --rename title=t --keep t --keep book[2] --drop @p:k --unwrap book[1] --rename @id=n",
    '<shop xmlns:p="urn:1"><t>A, "B"</t><book n="-5"><t>=1+1</t></book></shop>',
  ],
  ["filter --strip-comments --drop book", '<shop xmlns:p="urn:1"/>'],
  ["--version", "1.2.3"],
])("xmlpipe %s", async (command, ...expected) => {
  expect(await run(command.split(" "))).toEqual(lines(...expected));
});

test("filter removes the DOCTYPE and the namespaces, after the paths have used them", async () => {
  const input = '<!DOCTYPE p:a [<!ATTLIST p:a p:k CDATA "1">]>\n<p:a xmlns:p="urn:1"><p:b/><c/></p:a>';
  const args = ["filter", "--remove-namespaces", "--strip-doctype", "--drop", "p:b"];
  expect(await run(args, input)).toEqual(lines('<a k="1"><c/></a>'));
});

test("events prints one line for each", async () => {
  expect(await run(["events"], '<a k="1">\n</a>')).toEqual(
    lines(
      "          startDocument",
      "1:1       startElement a",
      '1:4       attribute k="1"',
      "          startContent",
      '1:10      characters "\\n"',
      "          endElement",
      "          endDocument",
    ),
  );
});

test.each([
  [[], '<a xmlns:p="urn:1">\n  <!--c-->\n  <b/>\n</a>\n'],
  [["--indent", "1"], '<a xmlns:p="urn:1">\n <!--c-->\n <b/>\n</a>\n'],
  [["--minify"], '<a xmlns:p="urn:1"><!--c--><b/></a>'],
  [["--c14n"], '<a xmlns:p="urn:1"><!--c--> <b></b></a>'],
  [["--exc-c14n"], "<a><!--c--> <b></b></a>"],
])("format %p", async (flags, stdout) => {
  expect(await run(["format", ...flags], '<a xmlns:p="urn:1"><!--c--> <b/></a>')).toEqual({
    status: 0,
    stdout,
    stderr: "",
  });
});

test("a terminal is not sent a document's control characters", async () => {
  expect(
    await run(["select", "a", "--as", "text"], '<?xml version="1.1"?><a>&#27;[2J&#155;\t</a>', {
      stdout: true,
    }),
  ).toEqual(lines("␛[2J\uFFFD\t"));
});

test("files, gzip and standard input are read alike", async () => {
  expect(
    await run(["select", "book", "--count", path("shop.xml"), path("shop.gz"), "-"], gzipSync(SHOP)),
  ).toEqual(lines("6"));
});

test("check goes through all files, shows each fault with a flag to try, and keeps the worst status", async () => {
  const { status, stdout, stderr } = await run(["check", path("bad.xml"), path("shop.xml")]);
  expect([status, stdout]).toEqual([1, `${path("shop.xml")}: well-formed\n`]);
  expect(stderr).toBe(
    `${path("bad.xml")}:2:4: byte 0xE9 is not UTF-8; if the file is windows-1252, declare that or pass --encoding windows-1252; to read on with a warning, pass --recover\n2 | Caf\uFFFD</a>\n  |    ^\n`,
  );
  expect((await run(["check", path("absent"), path("bad.xml")])).status).toBe(2);
});

test.each([
  [[path("bad.xml")], "", ["--encoding", "windows-1252"]],
  [[path("book/a.xml")], "", ["--load-external"]],
  [[path("book/a.xml")], "", ["--skip-entities"]],
  [[], "<a>&e;</a>", ["--entity", "e=E"]],
  [[], "<p:a/>", ["--no-namespaces"]],
  [[], "<a/><a/>", ["--fragment"]],
  [[], "<a>".repeat(10_001) + "</a>".repeat(10_001), ["--max-depth", "10001"]],
])("the flag that a message names gets past the fault: %#", async (files, input, flags) => {
  expect(await run(["check", ...files], input)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(flags[0]),
  });
  expect(await run(["check", ...files, ...flags], input)).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  [[], /Usage/],
  [["frobnicate"], /unknown command/],
  [["select", "a[]"], /position 3/],
  [["select", "a/up::b"], /the axis up:: does not exist/],
  [["select", "@a", "--field", "x=y"], /selects elements/],
  [["select", "a", "--as", "xml", "--field", "x=y"], /--field needs/],
  [["select", "a", "--as", "csv", "--wrap"], /needs --as json/],
  [["select", "a", "--limit", "few"], /whole number/],
  [["filter", "--rename", "a"], /then =/],
  [["filter", "--rename", "a=<"], /not a name/],
  [["filter", "--remove-namespaces", "--no-namespaces"], /leave out --no-namespaces/],
  [["format", "--minify", "--c14n"], /cannot be used with/],
  [["check", "--encoding", "klingon"], /--encoding is klingon/],
  [["format", path("absent")], /cannot read .*absent: no such file/],
  [["format", path("book")], /cannot read .*directory/],
  [["format", "-o", path("absent/x.xml")], /cannot write .*x.xml: no such file/],
])("%p is bad usage", async (args, message) => {
  expect(await run(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test.each([
  "check",
  "events",
  "outline",
  "select",
  "filter",
  "format",
  "split",
  "merge",
  "from-json",
  "types",
])("the help of %s has examples", async (command) => {
  expect(await run([command, "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Examples:\n  xmlpipe ${command} `),
  });
});

describe("-o", () => {
  const file = path("out/kept.xml");
  beforeEach(() => writeFileSync(file, "<a><b/></a>"));
  const expectUntouched = () =>
    expect([readFileSync(file, "utf8"), readdirSync(path("out"))]).toEqual(["<a><b/></a>", ["kept.xml"]]);

  posixTest("may name the input, through a link, and keeps its mode", async () => {
    chmodSync(file, 0o600);
    symlinkSync(file, path("link.xml"));
    expect(await run(["filter", path("link.xml"), "--drop", "b", "-o", path("link.xml")])).toEqual(lines());
    expect([
      readFileSync(file, "utf8"),
      statSync(file).mode & 0o777,
      lstatSync(path("link.xml")).isSymbolicLink(),
    ]).toEqual(["<a/>\n", 0o600, true]);
  });

  test("writes gzip to a name that ends in .gz", async () => {
    await run(["filter", "-o", path("new.xml.gz")]);
    expect(String(gunzipSync(readFileSync(path("new.xml.gz"))))).toBe(`${SHOP}\n`);
  });

  test("loses nothing on a failure", async () => {
    expect((await run(["format", path("bad.xml"), "-o", file])).status).toBe(1);
    expectUntouched();
  });

  posixTest("loses nothing on Ctrl-C", async () => {
    const child = spawn(process.execPath, [BIN, "filter", "-o", file]);
    child.stdin.write("<new>");
    while (readdirSync(path("out")).length < 2) await setTimeout(10);
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
    expectUntouched();
  });
});

test("a closed pipe ends the run quietly", async () => {
  const child = spawn(process.execPath, [BIN, "select", "i", path("big.xml")]);
  const [exit, stderr] = [once(child, "exit"), text(child.stderr)];
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect([await exit, await stderr]).toEqual([[0, null], ""]);
});

test("--limit ends the run though the input stays open", async () => {
  const child = spawn(process.execPath, [BIN, "select", "i", "--limit", "1"]);
  child.stdin.write("<r><i/>");
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("a long run shows progress, on a terminal only", async () => {
  let now = 0;
  const clock = jest.spyOn(Date, "now").mockImplementation(() => (now += 100));
  const [terminal, pipe] = [
    await run(["check", path("big.xml")], "", { stderr: true }),
    await run(["check", path("big.xml")]),
  ];
  clock.mockRestore();
  expect(terminal.stderr).toMatch(/big\.xml: \d+ MB \(\d+%\)/);
  expect([terminal.stderr.endsWith("\r\x1b[K"), pipe.stderr]).toEqual([true, ""]);
});

test.each(["-V", "--version", "-h", "--"])("a flag's value may be %s", async (value) => {
  const { stdout } = await runCommand(
    ["select", "i", "--all-fields", "--join", value],
    "<i><a>1</a><a>2</a></i>",
  );
  expect(stdout).toContain(`1${value}2`);
});

test("a command tells the version too", async () => {
  expect(await runCommand(["select", "--version"])).toEqual({ status: 0, stdout: "1.2.3\n", stderr: "" });
});

test("an argument that a usage error repeats cannot drive the terminal", async () => {
  expect((await runCommand(["check", "--\x1b[2J"])).stderr).toContain("--␛[2J");
});
