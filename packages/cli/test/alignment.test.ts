import { runCommand } from "../../../test/support/command";

test.each([
  [
    "<l><s>A</s><q>1</q></l><l><s>B</s></l><l><s>C</s><q>3</q></l>",
    "l/q does not occur the same number of times in each l",
  ],
  ["<l k='1'>A</l><l>B</l>", "l/@k does not occur the same number of times in each l"],
  [
    "<l><s>A</s><x><q>1</q><q>2</q></x></l><l><s>B</s><x><q>3</q></x></l>",
    "l/x/q does not occur the same number of times in each l/x",
  ],
  [
    "<m xmlns='urn:a'/><m xmlns='urn:b'/>",
    "the name m matched in urn:a and in urn:b, and both share a column",
  ],
  ["<l><s>A</s><q>1</q></l><l><s>B</s><q/></l>", null],
  ["<l><q>1</q><q>2</q></l><l><q>3</q></l><other>x</other>", null],
])("--all-fields of %s warns: %s", async (content, words) => {
  for (const flags of [[], ["--join", "|"]]) {
    const { stderr } = await runCommand(["select", "a", "--all-fields", ...flags], `<a>${content}</a>`);
    expect(stderr).toEqual(words === null ? "" : expect.stringContaining(words));
  }
});

test("an element whose space separates words gets a column, and --mixed-content names more such", async () => {
  const select = async (...flags) =>
    (await runCommand(["select", "u", ...flags], "<u><t><g>un</g> <g>done</g></t></u>")).stdout;
  expect(await select("--all-fields", "--mixed-content", "t")).toContain("un done");
  expect(await select("--mixed", "text", "--mixed-content", "t")).toBe('{"t":"un done"}\n');
});
