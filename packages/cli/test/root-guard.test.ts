import { readFileSync, writeFileSync } from "node:fs";
import { runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";

const path = temporaryFolder();
async function run(xml, ...args) {
  writeFileSync(path("in.xml"), xml);
  const { status, stderr } = await runCommand([
    ...args.map((arg) => (arg.endsWith(".xml") ? path(arg) : arg)),
    path("in.xml"),
  ]);
  return [status, readFileSync(path("in.xml"), "utf8"), stderr];
}

describe.each([[["--in-place"]], [["-o", "in.xml"]], [["--in-place", "--preserve"]]])("with %j", (flags) => {
  test.each([
    ["<!--c--><r/>", "--drop", "no root element"],
    ["<r/>", "--unwrap", "no root element"],
    ["<r><a/><b/></r>", "--unwrap", "several root elements"],
    ['<!DOCTYPE r SYSTEM "r.dtd"><r><a>&e;</a></r>', "--unwrap", "&e; but no DOCTYPE"],
    ['<!DOCTYPE r SYSTEM "r.dtd"><r><a b="&e;"/></r>', "--unwrap", "no DOCTYPE for the entities"],
    ["<r>text<a/></r>", "--unwrap", "text outside"],
    ["<r><![CDATA[]]><a/></r>", "--unwrap", "text outside"],
  ])("%s is left alone by %s of its root", async (xml, flag, why) => {
    expect(await run(xml, "filter", flag, "/r", "--skip-entities", ...flags)).toEqual([
      1,
      xml,
      expect.stringContaining(why),
    ]);
  });

  test("an only child may become the root, and a fragment may become anything", async () => {
    expect(await run("<r> <a/></r>", "filter", "--unwrap", "/r", ...flags)).toEqual([
      0,
      expect.stringMatching(/^ ?<a\/>\n?$/),
      "",
    ]);
    expect(await run("<r/><r/>", "filter", "--drop", "/r", "--fragment", ...flags)).toEqual([0, "", ""]);
  });
});

test("an earlier document's DOCTYPE does not serve a later one", async () => {
  const xml = '<!DOCTYPE q SYSTEM "q.dtd"><q/><!DOCTYPE r SYSTEM "r.dtd"><r><a>&e;</a></r>';
  const flags = ["--skip-entities", "--multiple-documents", "--in-place"];
  expect(await run(xml, "filter", "--unwrap", "/r", ...flags)).toEqual([
    1,
    xml,
    expect.stringContaining("no DOCTYPE"),
  ]);
});

test("another file may get a result without a root", async () => {
  expect(await run("<r><a/><b/></r>", "filter", "--unwrap", "/r", "-o", "out.xml")).toEqual([
    0,
    "<r><a/><b/></r>",
    "",
  ]);
});

test("a select that finds nothing does not empty its input", async () => {
  expect(await run("<r/>", "select", "a", "-o", "in.xml")).toEqual([
    1,
    "<r/>",
    expect.stringContaining("nothing was selected"),
  ]);
});
