import { readFileSync } from "node:fs";
import { lines, runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";

const path = temporaryFolder({
  "a.xml": '<r><i k="1">x</i><i k="2">y</i></r>',
  "b.xml": '<r><i k="3">z</i></r>',
  "bad.xml": '<r><i k="4"/><i>',
});
const start = process.cwd();
beforeEach(() => process.chdir(path()));
afterEach(() => process.chdir(start));
const select = (command) => runCommand(["select", ...command.split(" ")]);

test.each([
  ["i[1]", ['a.xml:<i k="1">x</i>', 'b.xml:<i k="3">z</i>']],
  ["count(//i)", ["a.xml:2", "b.xml:1"]],
  ["i --count", ["a.xml:2", "b.xml:1"]],
  ["i[1] --field k=@k", ['{"file":"a.xml","k":"1"}', '{"file":"b.xml","k":"3"}']],
  ["i[1] --field k=@k --as text", ["a.xml\t1", "b.xml\t3"]],
  ["i[1] --field k=@k --as csv", ["file,k", "a.xml,1", "b.xml,3"]],
  ["i[1]/text() --as csv", ["file,value", "a.xml,x", "b.xml,z"]],
  ["i[1]/@k --as json", ['{"file":"a.xml","value":"1"}', '{"file":"b.xml","value":"3"}']],
])("--with-file in select %s", async (command, expected) => {
  expect(await select(`${command} a.xml b.xml --with-file`)).toEqual(lines(...expected));
});

test("--with-file does not hide a field named file", async () => {
  expect((await select("i a.xml --with-file --field file=@k")).stderr).toContain("--field file");
});

test("--keep-going tells of each faulty file, and reads the rest", async () => {
  expect((await select("i/@k a.xml bad.xml b.xml")).stdout).toBe("1\n2\n4\n");
  const told = expect.stringMatching(/^bad\.xml:1:/);
  expect(await select("i/@k a.xml bad.xml b.xml --keep-going")).toEqual({
    status: 1,
    stdout: "1\n2\n4\n3\n",
    stderr: told,
  });
  expect(await select("i bad.xml a.xml --count --keep-going")).toEqual({
    status: 1,
    stdout: "2\n",
    stderr: told,
  });
  expect(await select("i/@k none.xml b.xml --keep-going")).toMatchObject({ status: 2, stdout: "3\n" });
});

test("--keep-going does not replace an input by a part of the results", async () => {
  expect((await select("i bad.xml b.xml --keep-going -o bad.xml")).stderr).toContain(
    "bad.xml was not written",
  );
  expect(readFileSync("bad.xml", "utf8")).toBe('<r><i k="4"/><i>');
});

const named = temporaryFolder({
  "ab.xml": "<a><b/></a>",
  "cd.xml": "<c><d/></c>",
  "title.xml": '<a title="1"/>',
});

test("--max-names counts the names of each file alone", async () => {
  const files = [named("ab.xml"), named("cd.xml")];
  expect(await runCommand(["check", ...files, "--max-names", "2"])).toMatchObject({ status: 0, stderr: "" });
  expect(await runCommand(["check", ...files, "--max-names", "1"])).toMatchObject({ status: 1 });
});

test("a hint knows which names of an earlier file were attributes", async () => {
  const { stderr } = await runCommand(["select", "titel", named("title.xml"), named("ab.xml")]);
  expect(stderr).toMatch(/titel matched nothing\n/);
});
