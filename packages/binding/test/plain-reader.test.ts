import fc from "fast-check";
import { parseDocument, records, XmlElement, XmlError } from "xmlpipe";
import { readTyped } from "xmlpipe/binding";
import { compileSchema, faultsOf, validate } from "xmlpipe/validator";
import { collect } from "../../../test/support";
import { forAll } from "../../../test/support/documents";

const schema = compileSchema({
  content: `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="u" targetNamespace="u" elementFormDefault="qualified">
    <element name="r"><complexType><sequence><element ref="t:a" maxOccurs="9"/></sequence></complexType></element>
    <element name="a"><complexType>
      <sequence>
        <element name="n" type="byte" maxOccurs="2"/>
        <element name="e" minOccurs="0"><complexType><attribute name="k" type="int" form="qualified"/></complexType></element>
        <choice minOccurs="0" maxOccurs="3">
          <element name="s" type="string"/><element name="q" type="QName"/><element name="i" type="ID"/>
          <element name="d" type="int" default="7"/><element name="f" type="int" fixed="7"/><element ref="t:head"/>
          <element name="l"><simpleType><list itemType="ID"/></simpleType></element>
          <element name="v"><complexType><attribute name="k" type="int" default="7"/></complexType></element>
        </choice>
      </sequence>
      <attribute name="k" type="int" use="required"/><attribute name="j" type="boolean"/>
    </complexType></element>
    <element name="head" type="int" abstract="true"/><element name="m" substitutionGroup="t:head"/>
  </schema>`,
});

const any = fc.constantFrom;
const rare = any(
  "<q>p:x</q>",
  "<q>x</q>",
  "<i>x</i><i>x</i>",
  "<l>x x</l>",
  "<d/>",
  "<f>8</f>",
  "<m>1</m>",
  "<head>1</head>",
  "<v/>",
  "<!--c-->",
);
const record = fc
  .tuple(
    any("", ' j="1"'),
    any("", "\n"),
    any("", "<n> 2 </n>"),
    any("", "<e/>", '<e p:k="1"/>'),
    fc.oneof(any("", "<s/>", "<s> x</s>"), rare),
  )
  .map(
    ([attributes, space, ...rest]) =>
      `<a xmlns="u" xmlns:p="u" xmlns:o="u" k="1"${attributes}>${space}<n>1</n>${rest.join(space)}</a>`,
  );

const EDITS = [
  () => undefined,
  (element) => (element.children = ["300"]),
  (element) => (element.children = []),
  (element) => element.children.push("1"),
  (element) => element.children.push(" "),
  (element) => element.children.unshift(new XmlElement("n", {}, ["3"])),
  (element) => element.children.reverse(),
  (element) => (element.name = "s"),
  (element) => (element.name = "p:n"),
  (element) => (element.name = "unbound:n"),
  (element) => (element.uri = "other"),
  (element) => delete element.attributes.k,
  (element) => (element.attributes.k = "x"),
  (element) => (element.attributes.k = 2),
  (element) => (element.attributes = new Map([["k", "1"]])),
  (element) => (element.children = ["\x01"]),
  (element) => (element.attributes["o:k"] = "2"),
  (element) => (element.attributes.xmlns = "other"),
];

function outcome(read) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return error.message;
  }
}

test("an element gives the same value and faults when its tree is walked as when it is sent as events", () => {
  let valid = 0;
  forAll(
    [record, fc.array(fc.tuple(fc.nat(), any(...EDITS)), { maxLength: 2 })],
    (xml, edits) => {
      const top = parseDocument(xml);
      const elements = top.findAll("descendant-or-self::*");
      for (const [at, edit] of edits) edit(elements[at % elements.length]);
      const results = (options) => [
        outcome(() => readTyped(schema, top, options)),
        outcome(() => faultsOf(schema, top, options).map(({ message }) => message)),
      ];
      // The option `root` takes the way through events.
      const expected = results({ root: top.localName });
      expect(results({})).toEqual(expected);
      if (expected[1].length === 0) valid++;
    },
    3000,
  );
  expect(valid).toBeGreaterThan(500);
});

test("a record that has changed since it was validated, or that was invalid, is still refused", async () => {
  const stages = [validate(schema, { onError() {} })];
  const [good, bad] = await collect(
    records('<r xmlns="u"><a k="1"><n>1</n></a><a k="1"><n>x</n></a></r>', "a", { stages }),
  );
  expect(readTyped(schema, good)).toEqual({ "@k": 1, "#children": [{ n: 1 }] });
  good.find("n").text = "300";
  for (const each of [good, bad])
    expect(() => readTyped(schema, each)).toThrow(expect.objectContaining({ code: "invalid" }));
});

test.each([
  ["\x01", "U+0001"],
  ["\ud800", "U+D800"],
])("an element with %j in it has a fault", (text, name) => {
  const top = parseDocument('<a xmlns="u" k="1"><n>1</n><s/></a>');
  top.find("s").text = text;
  expect(faultsOf(schema, top).map(({ fault }) => fault)).toEqual([
    `in /a/s: the text has ${name}, which XML cannot hold`,
  ]);
});

test("a control character from XML 1.1 is no fault", () => {
  expect(
    faultsOf(schema, parseDocument('<?xml version="1.1"?><a xmlns="u" k="1"><n>1</n><s>&#1;</s></a>')),
  ).toEqual([]);
});
