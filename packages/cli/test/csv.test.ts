import { lines, runCommand } from "../../../test/support/command";

const cell = (text, ...flags) => runCommand(["select", "a", "--as", "csv", ...flags], `<a>${text}</a>`);

test.each([
  "-.5",
  "-5.",
  "+5",
  "-4.2E-05",
  "-1e5",
  "-1,234.56",
  "-1.234,56",
  "-1 234,5",
  "-1'234",
  "-12,34,567",
  "-5%",
  " -5\n",
])("the number %j is left alone", async (text) => {
  expect(await cell(text)).toEqual(lines("value", /[,\n]/.test(text) ? `"${text}"` : text));
});

test.each(["=A1", "+A1", "-1+1", "@SUM(A1)", " =A1", "\t=A1", "-e5", "-1E", "-1,A1", "+1 555 0100"])(
  "the cell %j stays text in a spreadsheet, and that is said",
  async (text) => {
    expect(await cell(text)).toEqual({
      status: 0,
      stdout: expect.stringMatching(/^value\n"?'/),
      stderr: expect.stringMatching(/^xmlpipe: warning: 1 cell .*--raw-cells\n$/),
    });
    expect(await cell(text, "--raw-cells")).toMatchObject({
      stdout: expect.not.stringContaining("'"),
      stderr: "",
    });
  },
);
