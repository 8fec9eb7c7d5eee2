import { stripVTControlCharacters } from "node:util";
import { runCommand } from "../../../test/support/command";

const XML = `<!DOCTYPE a [<!ENTITY e '>'>]><a k="'&gt;"><!-- <b> --><![CDATA[<c>]]>text<?p d?><e/></a>`;
const TERMINAL = { stdout: true, stderr: true };

beforeEach(() => jest.replaceProperty(process, "env", { TERM: "xterm" }));
afterEach(() => jest.restoreAllMocks());

test.each(["filter", "format", "select a"])(
  "%s colours XML on a terminal, and changes nothing else",
  async (command) => {
    const [{ stdout }, plain] = [
      await runCommand(command.split(" "), XML, TERMINAL),
      await runCommand(command.split(" "), XML),
    ];
    for (const part of ["\x1b[34ma\x1b[0m", "\x1b[36mk=", "\x1b[32m'&gt;", "\x1b[2m <b> ", "text\x1b[2m<?"])
      expect(stdout).toContain(part);
    expect(stripVTControlCharacters(stdout)).toBe(plain.stdout);
  },
);

test("errors and warnings have colour, and text has none", async () => {
  expect((await runCommand(["check"], "<a></b>", TERMINAL)).stderr.split("\x1b[1;31m")).toEqual([
    "",
    expect.stringMatching(/^<stdin>:1:4/),
    "^\x1b[0m\n",
  ]);
  expect((await runCommand(["select", "b"], XML, TERMINAL)).stderr).toContain("\x1b[33mxmlpipe: warning");
  expect((await runCommand(["select", "a", "--as", "text"], XML, TERMINAL)).stdout).toBe("<c>text\n");
});

test("NO_COLOR turns it off", async () => {
  process.env.NO_COLOR = "1";
  const { stdout, stderr } = await runCommand(["filter", "--drop", "none"], XML, TERMINAL);
  expect([stdout.length * stderr.length > 0, (stdout + stderr).includes("\x1b")]).toEqual([true, false]);
});
