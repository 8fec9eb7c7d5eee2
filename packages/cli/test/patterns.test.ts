import { lines, runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";

const NAMES = ["b.xml", "a.xml", ".hidden.xml", "c.txt", "deep/er/d.xml", "x (1) [2]/e.xml", "dir.xml/f.txt"];
const path = temporaryFolder(Object.fromEntries(NAMES.map((name) => [name, `<r>${name}</r>`])));
const start = process.cwd();
beforeEach(() => process.chdir(path()));
afterEach(() => process.chdir(start));

test.each([
  ["*.xml", ["a.xml", "b.xml"]],
  ["**/*.xml", ["a.xml", "b.xml", "deep/er/d.xml", "x (1) [2]/e.xml"]],
  ["x (1) [2]/*", ["x (1) [2]/e.xml"]],
  ["./deep/*/d.xml", ["deep/er/d.xml"]],
  [path("*.txt"), ["c.txt"]],
])("%s stands for %j", async (pattern, names) => {
  expect(await runCommand(["select", "r/text()", pattern])).toEqual(lines(...names));
});

test("a pattern may lead out of the working folder", async () => {
  process.chdir(path("deep"));
  expect(await runCommand(["check", "../*.txt"])).toEqual(lines("../c.txt: well-formed"));
});

test.each([
  [["check", "*.svg"], "cannot read *.svg: no file matches that pattern"],
  [["outline", "*.xml"], "this command reads one file, and *.xml matches 2"],
  [["format", "*.xml"], "there is more than one file; to change each, pass --in-place"],
])("%j is bad usage", async (args, message) => {
  expect(await runCommand(args)).toEqual({ status: 2, stdout: "", stderr: `xmlpipe: ${message}\n` });
});
