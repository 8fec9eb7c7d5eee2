import { parseDocument, records, transformString, unwrap, update } from "xmlpipe";
import { compileSchema, faultsOf, validate } from "xmlpipe/validator";
import { collect, errorOf } from "../../../test/support";
import { XSI, xsd } from "./support";

const content = xsd(
  `<s:element name="list"><s:complexType><s:sequence>
    <s:element name="group"><s:complexType><s:sequence>
      <s:element name="n" nillable="true" maxOccurs="9"><s:complexType><s:simpleContent><s:extension base="s:int">
        <s:attribute name="id" type="s:ID"/><s:attribute name="to" type="s:IDREF"/>
      </s:extension></s:simpleContent></s:complexType></s:element>
    </s:sequence></s:complexType></s:element>
  </s:sequence></s:complexType></s:element>
  <s:element name="n" type="s:date"/>`,
  'targetNamespace="u" elementFormDefault="qualified"',
);
const schema = compileSchema({ content });
const XML = `<list xmlns="u" ${XSI}><group><n id="a">1</n>\n<n to="a">x</n><n i:nil="true"/></group></list>`;
const stages = [validate(schema, { onError() {} })];
const messages = (input, options = {}) => faultsOf(schema, input, options).map(({ message }) => message);

test("it lists the faults of text, bytes and a root", () => {
  for (const input of [XML, Buffer.from(XML), parseDocument(XML), parseDocument(XML, { stages })]) {
    expect(messages(input)).toEqual(['2:1: in /list/group/n: found "x", but expected a whole number']);
  }
  expect(faultsOf(schema, '<list xmlns="u"><x/></lst>').map(({ code }) => code)).toEqual([
    "invalid",
    "mismatched-tag",
  ]);
});

test("a record from behind validate is judged by its declaration there, and may refer to what is outside it", async () => {
  const expected = [[], ['f.xml:2:1: in /n: found "x", but expected a whole number'], []];
  const options = { stages, systemId: "f.xml" };
  const found = await collect(records(XML, "n", options));
  const moved = await collect(records(XML, "n", { ...options, stages: [...stages, unwrap("group")] }));
  const clones = parseDocument(XML, options)
    .findAll("group/n")
    .map((n) => n.clone());
  const updated = [];
  transformString(XML, [...stages, update("n", (n) => updated.push(messages(n)))], { systemId: "f.xml" });
  for (const list of [found, moved, clones]) expect(list.map((n) => messages(n))).toEqual(expected);
  expect(updated).toEqual(expected);
  found[1].text = 2;
  expect(messages(found[1])).toEqual([]);
});

test("any other element is judged by its ancestors, or as a root if it has none", async () => {
  const other = [validate(compileSchema({ content }), { onError() {} })];
  for (const options of [{}, { stages: other }]) {
    const [first] = await collect(records(XML, "n", options));
    expect(messages(first)).toEqual([]);
  }
  expect(messages(parseDocument('<n xmlns="u">1</n>')).join()).toContain("expected a date");
});

test.each([
  ["n", []],
  ["{u}n", []],
  ["list", ["1:1: in /n: the root is <n>, but must be <list>"]],
  ["{}n", ["1:1: in /n: the root is <n> in the namespace u, but must be <n> in no namespace"]],
])("the root %s", (root, expected) => {
  const xml = '<n xmlns="u">2026-01-01</n>';
  const found = [];
  parseDocument(xml, { stages: [validate(schema, { root, onError: ({ message }) => found.push(message) })] });
  expect([messages(xml, { root }), found]).toEqual([expected, expected]);
});

test("a wrong argument is thrown", () => {
  expect(errorOf(() => faultsOf(schema, {})).code).toBe("bad-argument");
  expect(errorOf(() => faultsOf(schema, "<a/>", { root: "a b" })).code).toBe("bad-option");
});
