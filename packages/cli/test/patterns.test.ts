import fs from "node:fs";
import { constants } from "node:os";
import { lines, runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";
import { isPosix, posixTest } from "../../../test/support/system";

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

describe("with links", () => {
  const at = temporaryFolder({ "in/real/f.xml": "<a>1</a>", "out/g.xml": "<a>1</a>" });
  const read = (name) => fs.readFileSync(at(name), "utf8");
  beforeAll(() => {
    if (!isPosix) return;
    for (const [target, name] of [
      ["real", "link"],
      ["../out", "away"],
      ["real/f.xml", "alias.xml"],
      [".", "loop"],
    ]) {
      fs.symlinkSync(target, at(`in/${name}`));
    }
  });
  beforeEach(() => process.chdir(at("in")));

  posixTest("** stays in its tree, and a file with several names is edited once", async () => {
    const result = await runCommand([
      "filter",
      "**/*.xml",
      "real/f.xml",
      "--compute",
      "a=. * 2",
      "--in-place",
    ]);
    expect([result, read("in/real/f.xml"), read("out/g.xml")]).toEqual([lines(), "<a>2</a>", "<a>1</a>"]);
  });

  posixTest.each(["away/*.xml", "away/**", "a*/g.xml"])(
    "%s leads through the link that it names",
    async (pattern) => {
      expect(await runCommand(["check", pattern])).toEqual(lines("away/g.xml: well-formed"));
    },
  );

  posixTest("--in-place leaves a file outside the tree alone, unless it is named", async () => {
    fs.symlinkSync("../out/g.xml", at("in/stray.lnk"));
    const double = (name) => runCommand(["filter", name, "--compute", "a=. * 2", "--in-place"]);
    expect((await double("**/*.lnk")).stderr).toContain("stray.lnk: warning: this link leads out of");
    expect([read("out/g.xml"), await double("stray.lnk"), read("out/g.xml")]).toEqual([
      "<a>1</a>",
      lines(),
      "<a>2</a>",
    ]);
    await runCommand(["filter", "stray.lnk", "**/*.lnk", "--compute", "a=. * 2", "--in-place"]);
    expect(read("out/g.xml")).toBe("<a>4</a>");
  });

  posixTest("a broken link is reported", async () => {
    fs.symlinkSync("nowhere", at("in/broken.svg"));
    expect(await runCommand(["check", "*.svg"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("broken.svg"),
    });
  });
});

test("a folder that cannot be read is an error", async () => {
  const { readdirSync } = fs;
  // Root may read any folder, so modes would not do.
  const denied = Object.assign(new Error(), {
    code: "EACCES",
    errno: -constants.errno.EACCES,
    syscall: "scandir",
  });
  const spy = jest.spyOn(fs, "readdirSync").mockImplementation((folder, options) => {
    if (folder === "deep") throw denied;
    return readdirSync(folder, options);
  });
  const result = await runCommand(["check", "**/*.xml"]).finally(() => spy.mockRestore());
  expect(result).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^xmlpipe: cannot read deep: /),
  });
});

test("** reads each folder once", async () => {
  const spy = jest.spyOn(fs, "readdirSync");
  await runCommand(["check", "deep/**/*.xml"]);
  const folders = spy.mock.calls.map(([folder]) => String(folder).replaceAll("\\", "/"));
  spy.mockRestore();
  expect(folders).toEqual(["deep", "deep/er"]);
});
