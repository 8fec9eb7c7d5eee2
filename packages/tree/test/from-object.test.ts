import fc from "fast-check";
import { parseDocument, XmlElement, transformString } from "xmlpipe";
import { errorOf } from "../../../test/support";
import { anyDocument, forAll, laidOutDocument } from "../../../test/support/documents";
import { throughJson, withoutLayout } from "../../../test/support/objects";

const xmlOf = (value) => XmlElement.fromObject("r", value).toXml();

class Money {
  #cents = 1200;
  toJSON() {
    return (this.#cents / 100).toFixed(2);
  }
}

test("an element is copied in, with its namespace", () => {
  const bold = parseDocument('<p xmlns="urn:h"><b>1</b></p>').find("b");
  expect(xmlOf({ p: [bold, bold] })).toBe(`<r>${'<p><b xmlns="urn:h">1</b></p>'.repeat(2)}</r>`);
  expect(XmlElement.fromObject("r", bold).children[0]).not.toBe(bold);
});

test("toJSON counts for a child, an attribute, text, an item and the root", () => {
  const day = new Date(0);
  expect(
    xmlOf({
      "@at": day,
      "#text": new Money(),
      p: [new Money()],
      q: { toJSON: () => [1, 2] },
      s: { toJSON: () => null },
    }),
  ).toBe('<r at="1970-01-01T00:00:00.000Z">12.00<p>12.00</p><q>1</q><q>2</q></r>');
  expect(xmlOf(new Money())).toBe("<r>12.00</r>");
});

test("an instance stands for its fields, even if none is set", () => {
  class Point {
    x = 1;
    get y() {
      return 2;
    }
  }
  expect(xmlOf({ p: new Point(), q: new (class {})() })).toBe("<r><p><x>1</x></p><q/></r>");
});

test.each([
  [
    new (class {
      get n() {
        return 1;
      }
    })(),
    "<p> has no fields",
  ],
  [new Date(NaN), "invalid Date"],
  [Buffer.from("x"), "Uint8Array"],
  [new Map([[1, 2]]), "a Map"],
])("a value that would be lost is refused: %#", (value, message) => {
  expect(() => xmlOf({ p: value })).toThrow(message);
});

test.each([
  [
    { "#children": ["a ", { b: 1 }, 2, { c: null }, null, { b: ["x", "y"] }], "@k": 1 },
    '<r k="1">a <b>1</b>2<c/><b>x</b><b>y</b></r>',
  ],
  [{ "#children": [] }, "<r/>"],
  [{ "#children": [new XmlElement("e"), new Date(0)] }, "<r><e/>1970-01-01T00:00:00.000Z</r>"],
  [
    { a: { "#cdata": "<b>]]>" }, b: { "#cdata": "" } },
    "<r><a><![CDATA[<b>]]]]><![CDATA[>]]></a><b><![CDATA[]]></b></r>",
  ],
  [{ "#children": ["<", { "#cdata": "<" }, "<"] }, "<r>&lt;<![CDATA[<]]>&lt;</r>"],
  [
    { "@xmlns": "u", "@xmlns:p": "v", a: { "@p:k": 1, "#cdata": "x" } },
    '<r xmlns="u" xmlns:p="v"><a p:k="1"><![CDATA[x]]></a></r>',
  ],
])("lists and CDATA: %j", (value, expected) => {
  expect(XmlElement.fromObject("r", value).toXml()).toBe(expected);
});

test.each([
  { "#children": { a: 1 } },
  { "#children": [["a"]] },
  { "#children": [{ "@k": 1 }] },
  { "#children": [{ "#children": [] }] },
  { "#cdata": {} },
])("%j is refused", (value) => {
  expect(errorOf(() => XmlElement.fromObject("r", value)).code).toBe("bad-argument");
});

test("so is a circle through a list", () => {
  const value = { "#children": [] };
  value["#children"].push({ a: value });
  expect(errorOf(() => XmlElement.fromObject("r", value)).message).toContain("contains itself");
});

test("with ordered and namespaces, a document comes back through JSON, but for layout, comments and instructions", () => {
  // A DTD and a CDATA section can make text of white space, which a tree does not show.
  const documents = fc
    .oneof(anyDocument, laidOutDocument)
    .map((xml) => transformString(xml, [], { output: { method: "c14n" } }));
  forAll([documents], (xml) => expect(throughJson(xml)).toBe(withoutLayout(xml)), 1000);
});
