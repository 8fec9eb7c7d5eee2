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
  ["--put", "a | b=2", "--put needs a simple path"],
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
  ["--append", "g=<a><b></a>", "--append takes one or more XML elements after the =: at 1:7, "],
  ["--before", "g=text", "--before takes one or more XML elements"],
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
    "1:1: the root element, which is held in memory, is too long",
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

const succeeds = async (input, ...args) => {
  const { stdout, ...rest } = await runCommand(["filter", ...args], input);
  expect(rest).toEqual({ status: 0, stderr: "" });
  return stdout;
};

test.each(["<k>B</k><t/>", "\n<k>B</k>\n    <t/>\n", '<?xml version="1.0"?>\n<k>B</k><t/>'])(
  "--append takes the several elements of %j",
  async (content) => {
    expect(await succeeds("<d>\n\t<t/>\n</d>", "--append", `d=${content}`)).toBe(
      "<d>\n\t<t/>\n\t<k>B</k>\n\t<t/>\n</d>",
    );
  },
);

test("--put makes an element by the text of a child, or by its own", async () => {
  const edits = ["--put", "/c/p[n='b']/v=2", "--put", "/c/m[.='b']=b"];
  const once = await succeeds("<c>\n <p><n>a</n></p>\n <m>a</m>\n</c>", ...edits);
  expect(once).toBe("<c>\n <p><n>a</n></p>\n <p><n>b</n><v>2</v></p>\n <m>a</m>\n <m>b</m>\n</c>");
  expect(await succeeds(once, ...edits)).toBe(once);
});

test("with --allow-missing, a path that matches nothing is no error and no warning", async () => {
  const edits = ["--allow-missing", "--append", "/c[not(m)]=<m/>", "--drop", "old", "--rename", "was=is"];
  expect(await succeeds("<c><old/></c>", ...edits)).toBe("<c><m/></c>");
  expect(await succeeds("<c><m/></c>", ...edits)).toBe("<c><m/></c>");
});

describe("--rename with a path", () => {
  const input = "<r xmlns:p='urn:p'><a k='1' j='2'><n >x</n ></a><a k='2'><n/></a></r>";

  test.each([
    ["a[@k=1]/n=m", "<n >x</n >", "<m >x</m >"],
    ["a[n='x']/@k=@key", "k='1'", "key='1'"],
    ["/r/a[2]=p:b", "<a k='2'><n/></a>", "<p:b k='2'><n/></p:b>"],
  ])("%s", async (flag, old, renamed) => {
    expect(await succeeds(input, "--preserve", "--rename", flag)).toBe(input.replace(old, renamed));
  });

  test.each([
    ["a/@k=j", "j"],
    ["a/text()=m", "only elements and attributes"],
    ["a/n=1", "1"],
    ["a/none=m", "matched nothing"],
  ])("%s is reported", async (flag, message) => {
    const { status, stderr } = await runCommand(["filter", "--strict", "--rename", flag], input);
    expect([status > 0, stderr]).toEqual([true, expect.stringContaining(message)]);
  });
});

test("--rename refuses to make an attribute of an element", async () => {
  expect((await runCommand(["filter", "--rename", "r/a=@z"], "<r><a/></r>")).stderr).toMatch(
    /cannot become the attribute @z/,
  );
});
