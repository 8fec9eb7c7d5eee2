import { runCommand } from "../../../test/support/command";

test.each([
  ["<l><s>A</s><q>1</q></l><l><s>B</s></l><l><s>C</s><q>3</q></l>", "l/q is not equally often in each l"],
  ["<l k='1'>A</l><l>B</l>", "l/@k is not equally often in each l"],
  [
    "<l><s>A</s><x><q>1</q><q>2</q></x></l><l><s>B</s><x><q>3</q></x></l>",
    "l/x/q is not equally often in each l/x",
  ],
  ["<l><s>A</s><q>1</q></l><l><s>B</s><q/></l>", null],
  ["<l><q>1</q><q>2</q></l><l><q>3</q></l><other>x</other>", null],
])("--all-fields of %s warns: %s", async (content, words) => {
  for (const flags of [[], ["--join", "|"]]) {
    const { stderr } = await runCommand(["select", "a", "--all-fields", ...flags], `<a>${content}</a>`);
    expect(stderr).toEqual(words === null ? "" : expect.stringContaining(words));
  }
});
