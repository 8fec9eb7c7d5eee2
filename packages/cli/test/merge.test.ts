import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { lines, runCommand } from "../../../test/support/command";
import { temporaryFolder } from "../../../test/support/folder";

const path = temporaryFolder({ "many/.keep": "" });

/** Merges documents that are saved as 1.xml, 2.xml and so on. */
async function merge(documents, ...flags) {
  const files = documents.map((content, i) => {
    writeFileSync(path(`${i + 1}.xml`), content);
    return path(`${i + 1}.xml`);
  });
  const result = await runCommand(["merge", ...files, ...flags]);
  return { ...result, stderr: result.stderr.replaceAll(path("1.xml").slice(0, -5), "") };
}

test.each([
  ["one file", ["<r><a/></r>"], "<r><a/></r>"],
  ["empty roots", ["<r/>", "<r/>"], "<r/>"],
  [
    "no blank line where two meet",
    ["<r>\n  <a/>\n</r>", "<r>\n</r>", "<r/>", "<r>\n  <!--b-->\n  <b/>\n</r>"],
    "<r>\n  <a/>\n  <!--b-->\n  <b/>\n</r>",
  ],
  ["a file on one line", ["<r>\n <a/>\n</r>", "<r><b/></r>"], "<r>\n <a/>\n<b/></r>"],
  ["text keeps its spaces", ["<p>a<b/>\n</p>", "<p>\nc</p>"], "<p>a<b/>\n\nc</p>"],
  [
    "so does xml:space",
    Array(2).fill("<p xml:space='preserve'>\n<b/>\n</p>"),
    '<p xml:space="preserve">\n<b/>\n\n<b/>\n</p>',
  ],
  [
    "what is around the first root stays there, and is not missed in the others",
    ["<!--c--><r><a/></r><?p d?>", "<!--c--><r><b/></r><?p d?>"],
    "<!--c-->\n<r><a/><b/></r>\n<?p d?>",
  ],
  [
    "prefixes keep their meaning, in values too",
    [
      '<r xmlns:p="1" xmlns:s="s"><p:a/></r>',
      '<r xmlns:p="2" xmlns:q="3" xmlns:s="s"><p:a><c/></p:a><b xmlns:q="4" t="p:x"/></r>',
    ],
    '<r xmlns:p="1" xmlns:s="s"><p:a/><p:a xmlns:p="2" xmlns:q="3"><c/></p:a><b xmlns:q="4" xmlns:p="2" t="p:x"/></r>',
  ],
  [
    "the default namespace does not spread",
    ['<r xmlns="u"/>', '<p:r xmlns:p="u"><p:a t="x"/></p:r>'],
    '<r xmlns="u"><p:a xmlns="" xmlns:p="u" t="x"/></r>',
  ],
  [
    "a later DTD's entities and defaults are written out",
    ["<r/>", '<!DOCTYPE r [<!ENTITY e "<b/>"><!ATTLIST b k CDATA "1" xmlns CDATA "u">]><r>&e;</r>'],
    '<r><b xmlns="u" k="1"/></r>',
  ],
  [
    "the first DTD stays",
    Array(2).fill('<!DOCTYPE r [<!ATTLIST b k CDATA "1">]><r><b/></r>'),
    '<!DOCTYPE r [<!ATTLIST b k CDATA "1">]>\n<r><b/><b k="1"/></r>',
  ],
  [
    "encodings and gzip",
    [
      Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><r>é</r>', "latin1"),
      Buffer.from("\uFEFF<r>€</r>", "utf16le"),
      gzipSync("<r>😀</r>"),
    ],
    '<?xml version="1.0" encoding="UTF-8"?>\n<r>é€😀</r>',
  ],
])("%s", async (_, documents, expected) => {
  expect(await merge(documents)).toEqual(lines(expected));
});

test.each([
  [
    ['<r tests="2" n="a" k="1"/>', '<r n="a" tests="3" x=""/>'],
    '2.xml:1:1: warning: the root keeps the attributes of 1.xml: tests is "2" there and "3" here, k is "1" there and absent here, x is absent there and "" here; to put whole documents under a new root, pass --root NAME',
  ],
  [
    ["<r/>", "<r/>\n<!--mine-->"],
    "2.xml:2:1: warning: <!--mine--> is outside the root, and is left out; to put whole documents under a new root, pass --root NAME",
  ],
  [
    ['<!DOCTYPE r [<!ATTLIST b k CDATA "1">]><r/>', '<r><b k="2"/><b/><b/></r>', "<r><b/></r>"],
    "2.xml:1:14: warning: <b> has no k, so the next reader will get the DTD's default; to prevent that, set it to another value, or remove the DOCTYPE",
  ],
  [
    ["<r/>", '<!DOCTYPE r [<!NOTATION n SYSTEM "n"><!ENTITY e SYSTEM "urn:e" NDATA n>]><r/>'],
    '2.xml: warning: <!ENTITY e SYSTEM "urn:e"> is outside the root, and is left out',
  ],
])("a loss gets one warning: %s", async (documents, warning) => {
  expect(await merge(documents)).toMatchObject({ status: 0, stderr: `${warning}\n` });
});

test.each([
  [["<r/>", '<r xmlns="u"/>'], [], "2.xml:1:1: the root is <r> in the namespace u, but that of 1.xml is <r>"],
  [["<r/>", "<r><a></r>", "<r/>"], [], "2.xml:1:7"],
  [["<r/>", ""], [], "2.xml"],
  [
    ["<r/>", "<r/>text"],
    ["--fragment"],
    "2.xml:1:5: this text is outside every root element; to put whole documents",
  ],
  [["<r/>", '<?xml version="1.1"?>\n<r>&#1;</r>'], [], "2.xml:2:4: U+0001 cannot be written"],
  [["<r/>", '<!DOCTYPE r SYSTEM "d"><r>&e;</r>'], ["--skip-entities"], "2.xml:1:27: &e; was skipped"],
  [['<!DOCTYPE r SYSTEM "d"><r k="&e;"/>'], ["--skip-entities", "--root", "x"], "&e; was skipped"],
  [[`<r/><!--${"c".repeat(50)}-->`], ["--max-record-length", "20"], "the content after the first root"],
  [["<r k='1'/>", "<r/>"], ["--strict"], "--strict allows no warning"],
])("a fault names its file, and leaves the output unwritten: %s", async (documents, flags, message) => {
  const result = await merge(documents, ...flags, "-o", path("out.xml"));
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  expect(existsSync(path("out.xml"))).toBe(false);
});

test("a skipped entity stays where the DTD is the same", async () => {
  const xml = '<!DOCTYPE r SYSTEM "d"><r>&e;<a k="&f;"/></r>';
  expect((await merge([xml, xml], "--skip-entities")).stdout).toBe(
    '<!DOCTYPE r SYSTEM "d">\n<r>&e;<a k="&f;"/>&e;<a k="&f;"/></r>\n',
  );
});

test("the roots of one input are merged too", async () => {
  for (const flag of ["--multiple-documents", "--fragment"]) {
    expect(await runCommand(["merge", flag], "<r><a/></r>\n<r><b/></r>\n")).toEqual(lines("<r><a/><b/></r>"));
  }
});

describe("--root", () => {
  test("takes whole documents, with their comments and without their DOCTYPEs", async () => {
    const first = '<?xml version="1.0" standalone="yes"?><!DOCTYPE a [<!ATTLIST a k CDATA "1">]><!--c--><a/>';
    expect(await merge([first, "<b>\n <c/>\n</b><?p?>"], "--root", "{u}all")).toEqual(
      lines(
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<all xmlns="u">\n<!--c-->\n<a xmlns="" k="1"/>\n<b xmlns="">\n <c/>\n</b>\n<?p?>\n</all>',
      ),
    );
  });

  test("adds no white space to a fragment", async () => {
    expect(await merge(["a<b/>", "", "c"], "--root", "r", "--fragment")).toEqual(lines("<r>a<b/>c</r>"));
  });

  test.each(["a b", "p:a", ""])("%p is bad usage", async (name) => {
    expect(await merge(["<r/>"], "--root", name)).toMatchObject({ status: 2, stdout: "" });
  });
});

test("the output may be the first file, and gets a warning as a later one", async () => {
  const documents = ["<r><a/></r>", "<r><b/></r>"];
  expect(await merge(documents, "-o", path("1.xml"))).toEqual(lines());
  expect(readFileSync(path("1.xml"), "utf8")).toBe("<r><a/><b/></r>\n");
  expect((await merge(documents, "-o", path("2.xml"))).stderr).toContain("is merged into itself");
});

test("thousands of files, in another encoding", async () => {
  const numbers = Array.from({ length: 3000 }, (_, i) => 1000 + i);
  for (const n of numbers) writeFileSync(path(`many/${n}.xml`), `<r>${n}é</r>`);
  const args = ["merge", path("many/*.xml"), "--output-encoding", "us-ascii"];
  expect(await runCommand(args)).toEqual(
    lines('<?xml version="1.0" encoding="us-ascii"?>', `<r>${numbers.map((n) => `${n}&#233;`).join("")}</r>`),
  );
});

const lined = temporaryFolder({ "a.xml": "<r>\n <b/>\n</r>" });

test("white space that is text stays where two roots meet", async () => {
  const at = lined("a.xml");
  const merged = async (...flags) => (await runCommand(["merge", at, at, ...flags])).stdout;
  expect(await merged()).toBe("<r>\n <b/>\n <b/>\n</r>\n");
  expect(await merged("--mixed-content", "r")).toBe("<r>\n <b/>\n\n <b/>\n</r>\n");
});
