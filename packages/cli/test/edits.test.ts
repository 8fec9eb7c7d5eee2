import { readFileSync } from "node:fs";
import { runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";

const PROJECT = '<p>\n  <g k="a/b"/>\n  <g>\n    <v>1</v>\n  </g>\n</p>\n';
const path = temporaryFolder({ "in.xml": PROJECT });
const filter = (...args) => runCommand(["filter", ...args], PROJECT);

test.each([
  ["g/v=2", ["<v>1</v>", "<v>2</v>"]],
  ["g[1]/v=2", ['"/>', '">\n    <v>2</v>\n  </g>']],
  ["g[@k='a/b']/v/@n=2", ['"/>', '">\n    <v n="2"/>\n  </g>']],
  ["/p/h[@k='x']/v=2", ["</p>", '  <h k="x">\n    <v>2</v>\n  </h>\n</p>']],
  ["//h/text()=2", ["</p>", "  <h>2</h>\n</p>"]],
  ["./h=2", ["</p>", "  <h>2</h>\n</p>"]],
  ["/p/@n=2", ["<p>", '<p n="2">']],
])("--put %s", async (flag, [old, changed]) => {
  expect(await filter("--put", flag)).toEqual({
    status: 0,
    stdout: PROJECT.replace(old, changed),
    stderr: "",
  });
});

test.each([
  ["--put", "/other/v=2", "--put /other/v matched nothing"],
  ["--put", "g[3]/v=2", "cannot be made"],
  ["--put", "a | b=2", "--put takes one path"],
  ["--append", "none=<a/>", "--append none matched nothing"],
  ["--compute", "none=1", "--compute none matched nothing"],
  ["--sort", "none=@k", "--sort none matched nothing"],
  ["--unique", "none=@k", "--unique none matched nothing"],
])("%s %s prints nothing, and fails", async (flag, value, message) => {
  expect(await filter(flag, value)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test.each([
  ["--append", "g=<a><b></a>", "--append takes one XML element after the =: at 1:7, "],
  ["--before", "g=text", "--before takes one XML element"],
  ["--after", "g/@k=<a/>", "needs elements"],
  ["--compute", "v=1 +", "1 +"],
  ["--compute", "v=$none", "--var"],
  ["--sort", "g=nothing()", "no function nothing()"],
])("%s %s is bad usage, told once and before any file is read", async (flag, value, message) => {
  const files = [path("in.xml"), path("missing.xml")];
  const { status, stderr } = await runCommand(["filter", "--in-place", ...files, "--drop", "v", flag, value]);
  expect([status, stderr.match(/^xmlpipe:/gm).length, readFileSync(files[0], "utf8")]).toEqual([
    2,
    1,
    PROJECT,
  ]);
  expect(stderr).toContain(message);
});

test("the flags apply in their order", async () => {
  const { stdout } = await filter(
    "--append",
    "/p=<g k='0'/>",
    "--compute",
    "g/@k=string-length(.)",
    "--sort",
    "g=@k",
    "--unique",
    "g=@k",
  );
  expect(stdout).toBe('<p>\n  <g k="0">\n    <v>1</v>\n  </g>\n  <g k="1"/>\n  <g k="3"/>\n</p>\n');
});

test("the help has the flags in groups, and an example of each kind", async () => {
  const { stdout } = await filter("--help");
  expect(stdout.match(/^\w+/gm)).toEqual(
    expect.arrayContaining(["Removing", "Setting", "Adding", "Ordering", "Options", "Examples"]),
  );
  for (const flag of ["drop", "set", "put", "compute", "append", "sort"]) {
    expect(stdout.split("Examples:")[1]).toContain(`--${flag} `);
  }
});

test("--put says that it holds the root, where that is too long", async () => {
  const args = ["filter", "--put", "b=1", "--max-record-length", "20"];
  expect((await runCommand(args, `<r>${"<a/>".repeat(20)}</r>`)).stderr).toContain(
    "1:1: the root element is held whole, and is too long",
  );
});

test.each(["1.0.10", "1.0", "2"])("--put keeps CDATA in one section, with %s", async (value) => {
  const { stdout } = await runCommand(
    ["filter", "--put", `/r/v=${value}`],
    "<r><v><![CDATA[1.0.1]]></v></r>",
  );
  expect(stdout).toBe(`<r><v><![CDATA[${value}]]></v></r>`);
});

test("--put warns that it made an element in the first of several parents", async () => {
  const { stderr, stdout } = await runCommand(["filter", "--put", "a/v=9"], "<r><a/><a/></r>");
  expect(stdout).toBe("<r><a><v>9</v></a><a/></r>");
  expect(stderr).toMatch(
    /^<stdin>:1:4: warning: --put made v only in the first of 2 matches of a; to choose one/,
  );
});
