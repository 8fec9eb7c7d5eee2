import { parseDocument, serialize, xml, XmlDocument } from "xmlpipe";
import { collect } from "../../../test/support";

const written = async (...args) => Buffer.concat(await collect(serialize(...args))).toString();
const ROWS = [xml`<i/>`, xml`<i/>`];

test("the children go at the end of an inner element, and take its namespace", async () => {
  const root = xml`<kml><a/>1<Document xmlns="k"><Folder><name>N</name></Folder><b/></Document>2<z/></kml>`;
  expect(await written(root, ROWS, { into: "Document/Folder" })).toBe(
    '<kml><a/>1<Document xmlns="k"><Folder><name>N</name><i/><i/></Folder><b/></Document>2<z/></kml>',
  );
  expect(root.findAll("//i")).toEqual([]);
});

test("CDATA before and after the place stays CDATA", async () => {
  const document = XmlDocument.parse("<r><![CDATA[1]]><c><![CDATA[2]]></c><![CDATA[]]><d/><![CDATA[3]]></r>");
  expect(await written(document, [xml`<i/>`], { into: "c" })).toBe(
    "<r><![CDATA[1]]><c><![CDATA[2]]><i/></c><![CDATA[]]><d/><![CDATA[3]]></r>",
  );
});

test.each(["c", "/r/c", "r/c", "//c"])("in a document, %s finds the place", async (into) => {
  expect(await written(XmlDocument.parse("<r><c/></r>"), [], { into })).toBe("<r><c/></r>");
});

test("a document brings its prolog and its epilog", async () => {
  const document = XmlDocument.parse(
    '<?xml version="1.0" standalone="yes"?><?p?><!DOCTYPE r [<!ATTLIST r d CDATA "1">]><!--a--><r/><!--z-->',
  );
  expect((await written(document, ROWS)).replaceAll("\n", "")).toBe(
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><?p?><!DOCTYPE r [<!ATTLIST r d CDATA "1">]><!--a--><r><i/><i/></r><!--z-->',
  );
});

test("indenting and the canonical form take in the whole", async () => {
  const root = xml`<r><c/><z b="1" a="2"/></r>`;
  expect(await written(root, ROWS, { into: "c", indent: 1 })).toMatch(
    /^<r>\n <c>\n {2}<i\/>\n {2}<i\/>\n <\/c>\n <z/,
  );
  expect(await written(root, [ROWS[0]], { into: "c", method: "c14n" })).toBe(
    '<r><c><i></i></c><z a="2" b="1"></z></r>',
  );
});

test("what is before the place is written before the first child is ready", async () => {
  const never = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
  for await (const chunk of serialize(xml`<r><c><t/></c><z/></r>`, never, { into: "c" })) {
    expect(Buffer.from(chunk).toString()).toBe("<r><c><t/>");
    break;
  }
  expect.assertions(1);
});

test.each([
  ["none", "0 nodes"],
  ["c", "2 nodes"],
  ["@k", "something else"],
  ["../o", "something else"],
])("into: %s is an error", async (into, found) => {
  const root = parseDocument('<top><r k="1"><c/><c/></r><o/></top>').find("r");
  await expect(written(root, [], { into })).rejects.toThrow(`selects ${found}`);
});

test("onWarning gets the warnings", async () => {
  const codes = [];
  await written(xml`<r/>`, [], { indnet: 2, onWarning: ({ code }) => codes.push(code) });
  expect(codes).toEqual(["unknown-option"]);
});

test("the error for a name that is deeper says how to find it", async () => {
  await expect(written(xml`<r><a><b/></a></r>`, [], { into: "b" })).rejects.toThrow("write //b");
});
