import { readFileSync } from "node:fs";
import fc from "fast-check";
import { runCommand } from "../../../test/support/command";
import { anyDocument, laidOutDocument } from "../../../test/support/documents";
import { temporaryFolder } from "../../../test/support/folder";

const path = temporaryFolder({
  "tidy.xml": "<a>\r\n\t<b k='1' />\r\n</a>",
  "untidy.xml": "<a>\r\n<b k='1' />\r\n</a>",
  "bad.xml": "<a>",
  "entity.xml": '<!DOCTYPE a [<!ENTITY e SYSTEM "part.xml">]>\n<a>\n&e;\n<b/>\n</a>',
  "part.xml": "<c>\n<d/>\n</c>\n",
});
const format = async (input, ...args) => (await runCommand(["format", ...args], input)).stdout;

test.each([
  [
    "deeper and shallower lines",
    "<a>\n<b>\n         <c/>\n</b>\n </a>",
    "<a>\n  <b>\n    <c/>\n  </b>\n</a>",
  ],
  ["each line's own end", "<a>\n\r\n \r<b/> \r\n<!--c-->\n</a>", "<a>\n\r\n \r  <b/> \r\n  <!--c-->\n</a>"],
  ["no new line", "<a><b/>\n<c><d/></c></a>", "<a><b/>\n  <c><d/></c></a>"],
  ["nothing in tags, text and empty elements", "<a\nk='1'>\n  <p>\n<b/> x</p>\n  <e>\n</e>\n</a>", null],
  ["nothing in preserved space", "<a xml:space='preserve'>\n<b/>\n</a>", null],
])("--preserve: %s", async (_, input, expected) => {
  expect(await format(input, "--preserve")).toBe(expected ?? input);
});

test("--preserve leaves an entity in its file", async () => {
  expect(await format("", path("entity.xml"), "--preserve", "--load-external")).toContain(
    "<a>\n  &e;\n  <b/>\n</a>",
  );
});

test("--indent takes tab, and no more than it can write", async () => {
  expect(await format("<a><b/></a>", "--indent", "tab")).toBe("<a>\n\t<b/>\n</a>\n");
  for (const args of [
    ["--indent", "tabs"],
    ["--indent", "65", "--preserve"],
    ["--preserve", "--minify"],
  ]) {
    expect((await runCommand(["format", ...args], "<a/>")).status).toBe(2);
  }
});

test("--check lists the files that would change, gets past a faulty one, and writes none", async () => {
  const check = (...names) =>
    runCommand(["format", "--check", "--preserve", "--indent", "tab", ...names.map(path)]);
  expect(await check("tidy.xml")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(await check("bad.xml", "untidy.xml", "tidy.xml")).toEqual({
    status: 1,
    stdout: `${path("untidy.xml")}\n`,
    stderr: expect.stringContaining("bad.xml:1:"),
  });
  expect(readFileSync(path("untidy.xml"), "utf8")).toContain("\n<b");
  expect((await runCommand(["format", "--check", "--in-place", path("tidy.xml")])).status).toBe(2);
});

test.each([[[]], [["--preserve"]], [["--preserve", "--indent", "tab"]]])(
  "with %j, formatting twice changes nothing more",
  async (args) => {
    const withoutIndentation = (text) => text.replace(/^[ \t]+/gm, "");
    const property = fc.asyncProperty(fc.oneof(anyDocument, laidOutDocument), async (input) => {
      const once = await format(input, ...args);
      expect(await format(once, ...args)).toBe(once);
      expect(await runCommand(["format", "--check", ...args], once)).toMatchObject({ status: 0, stdout: "" });
      if (args.length > 0) expect(withoutIndentation(once)).toBe(withoutIndentation(input));
    });
    await fc.assert(property, { seed: 20261223, numRuns: 200 });
  },
);

test.each([
  [
    "the most frequent unit",
    "<r>\n   <c/>\n\t<a>\n\t\t<b/>\n\t</a>\n</r>\n",
    "<r>\n\t<c/>\n\t<a>\n\t\t<b/>\n\t</a>\n</r>\n",
  ],
  ["two spaces if there is none", "<r>\n<a/>\n</r>\n", "<r>\n  <a/>\n</r>\n"],
  [
    "the unit of a long file",
    `<r>${"\n <a/>".repeat(90_000)}\n<a/>\n</r>\n`,
    `<r>${"\n <a/>".repeat(90_001)}\n</r>\n`,
  ],
])("--indent auto takes %s", async (_, input, expected) => {
  expect(await format(input, "--indent", "auto")).toBe(expected);
  expect(await format(input, "--indent", "auto", "--preserve")).toBe(expected);
});

test("--indent auto reports an error once, at its place", async () => {
  const { status, stderr } = await runCommand(["format", "--indent", "auto"], "<r>\n <a></r>");
  expect([status, stderr.match(/<stdin>:\d+:\d+/g)]).toEqual([1, ["<stdin>:2:5"]]);
});

test("with --preserve, a tag's further lines move with it, and its values do not", async () => {
  const input = '<r>\r\n  <a x="1\r\n  2"\r\n     y="2"\r\n  />\r\n</r>';
  const expected = '<r>\r\n\t<a x="1\r\n  2"\r\n\t   y="2"\r\n\t/>\r\n</r>';
  expect(await format(input, "--preserve", "--indent", "tab")).toBe(expected);
  expect(await format(expected, "--preserve", "--indent", "2")).toBe(input);
});
