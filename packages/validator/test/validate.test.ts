import * as x from "xmlpipe";
import { compileSchema, validate } from "xmlpipe/validator";
import { checked, collect, errorOf, feed } from "../../../test/support";

const xsd = (body, attributes = "") =>
  `<s:schema xmlns:s="http://www.w3.org/2001/XMLSchema" ${attributes}>\n${body}</s:schema>`;
const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const schema = compileSchema({
  content: xsd(`
  <s:element name="order">
    <s:complexType>
      <s:sequence>
        <s:element name="date" type="s:date"/>
        <s:element name="paid" type="s:boolean" default="false" nillable="true"/>
        <s:element name="line" type="Line" maxOccurs="unbounded"/>
      </s:sequence>
      <s:attribute name="currency" default="EUR"/>
      <s:attribute name="id" type="s:ID"/>
      <s:attribute ref="xml:lang"/>
    </s:complexType>
    <s:key name="number"><s:selector xpath="line"/><s:field xpath="@n"/></s:key>
    <s:keyref name="part" refer="number"><s:selector xpath="line"/><s:field xpath="@of"/></s:keyref>
  </s:element>
  <s:complexType name="Line"><s:simpleContent><s:extension base="s:decimal">
    <s:attribute name="n" type="s:byte" use="required"/><s:attribute name="of" type="s:byte"/>
  </s:extension></s:simpleContent></s:complexType>`),
});
const HEAD = "<date>2024-02-29</date><paid/>";
const LINE = "<line n='1'>1.50</line>";

function faultsOf(xml, by = schema, options = {}) {
  const faults = [];
  feed(
    xml,
    x.chain(
      checked([validate(by, { ...options, onError: ({ message }) => faults.push(message) })]),
      new x.BaseReceiver(),
    ),
  );
  return faults;
}

test.each([
  [
    `<date>2023-02-29</date><paid/>${LINE}`,
    '1:8: in /order/date: found "2023-02-29", but expected a date such as 2024-12-31',
  ],
  [`<paid/>${LINE}${LINE.replace("1", "2")}`, "1:8: in /order: found <paid>, but expected <date>"],
  [`<paid/><date>2024-02-29</date>${LINE}`, "1:8: in /order: found <paid>, but expected <date>"],
  [HEAD, "1:1: in /order: the element ends, but expected <line>"],
  [`${HEAD}<x><y/></x>${LINE}`, "1:38: in /order: found <x>, but expected <line>"],
  [`${HEAD}<line xmlns="u"/>`, expect.stringContaining("it is in the namespace u, which is the wrong one")],
  [`${HEAD}x${LINE}y`, '1:38: in /order: found the text "x", but only elements are allowed here'],
  [`${HEAD}<line n='128'>1</line>`, '1:44: in /order/line/@n: found "128", but expected at most 127'],
  [`${HEAD}<line>1</line>`, "1:38: in /order/line: the attribute n is required, but missing"],
  [`${HEAD}<line m='1' n='1'>1</line>`, "1:44: in /order/line: the attribute m is not allowed here"],
  [
    `${HEAD}${LINE}<line n='+01'>1</line>`,
    '1:61: in /order/line: "+01" is used already, but the key number allows each value once',
  ],
  [`${HEAD}<line n='1' of='2'>1</line>`, '1:38: in /order/line: "2" refers to no value of the key number'],
  [
    `${HEAD}<line n='1' ${XSI} i:type='No'/>`,
    expect.stringContaining('xsi:type is "No", which names no type'),
  ],
  [
    `<date>2024-02-29</date><paid ${XSI} i:nil='1'>0</paid>${LINE}`,
    expect.stringContaining("but the element is nil"),
  ],
])("one fault gives one message: %s", (content, message) => {
  expect(faultsOf(`<order>${content}</order>`)).toEqual([message]);
});

test("without onError, the first fault fails the run", () => {
  expect(errorOf(() => x.transformString("<order/>", [validate(schema)])).code).toBe("invalid");
});

test("it adds the defaults", () => {
  expect(x.transformString(`<order>${HEAD}${LINE}</order>`, checked([validate(schema)]))).toBe(
    '<order currency="EUR"><date>2024-02-29</date><paid>false</paid><line n="1">1.50</line></order>',
  );
});

test("a handler gets the types", () => {
  const seen = [];
  const proxy = new x.TypedContentHandler({
    startElement(_uri, name, _qName, attributes) {
      const types = proxy.getTypeInfoProvider();
      const first =
        attributes.length > 0
          ? [types.getAttributeTypeInfo(0).typeName, types.isIdAttribute(0), attributes.getType(0)]
          : [];
      seen.push([name === "order" ? types.isSpecified(1) : types.getElementTypeInfo().typeName, ...first]);
    },
  });
  x.parse(`<order id="a">${HEAD}${LINE}</order>`, validate(schema)(proxy));
  expect(seen).toEqual([[false, "ID", true, "ID"], ["date"], ["boolean"], ["Line", "byte", false, "CDATA"]]);
});

test("toObject follows the types and the occurrences", async () => {
  const typed = async (lines) =>
    (
      await collect(x.records(`<order>${HEAD}${lines}</order>`, "order", { stages: [validate(schema)] }))
    )[0].toObject({ typed: true });
  expect(await typed(LINE)).toEqual({
    "@currency": "EUR",
    date: "2024-02-29",
    paid: false,
    line: [{ "@n": 1, "#text": 1.5 }],
  });
  for (const text of ["9007199254740993", "0.1234567890123456789"])
    expect((await typed(`<line n='1'>${text}</line>`)).line[0]["#text"]).toBe(text);
  expect(errorOf(() => x.parseDocument("<a/>").toObject({ typed: true })).code).toBe("bad-option");
});

test("nothing is read without a resolver, and hints are followed only on request", () => {
  const files = {
    "a.xsd": xsd('<s:include schemaLocation="b.xsd"/>'),
    "b.xsd": xsd('<s:element name="a" type="s:int"/>'),
  };
  const resolver = ({ systemId }) => files[systemId] ?? null;
  const xml = `<a ${XSI} i:noNamespaceSchemaLocation="a.xsd">1</a>`;
  expect(faultsOf(xml, compileSchema([]))).toEqual([
    expect.stringMatching(/does not declare <a>.*no schema was given/),
  ]);
  expect(faultsOf(xml, compileSchema([]), { hints: resolver })).toEqual([]);
  expect(faultsOf(xml, compileSchema({ content: files["a.xsd"] }))).toEqual([
    expect.stringContaining("b.xsd, which was not read"),
  ]);
  expect(faultsOf(xml, compileSchema({ content: files["a.xsd"] }, { resolveEntity: resolver }))).toEqual([]);
});

const groups = (count, body) =>
  Array.from(
    { length: count },
    (_, i) => `<s:group name="g${i}"><s:sequence>${body(`g${i + 1}`)}</s:sequence></s:group>`,
  ).join("") + `<s:group name="g${count}"><s:sequence/></s:group>`;

test.each([
  ['<s:element name="a" type="b"/>', "bad-schema", "there is no type b"],
  ['<s:complexType name="a"><s:assert test="1"/></s:complexType>', "bad-schema", "XML Schema 1.1"],
  ['<s:element name="a" type="s:dateTimeStamp"/>', "bad-schema", "XML Schema 1.1"],
  [
    '<s:complexType name="a"><s:choice><s:element name="b"/><s:any/></s:choice></s:complexType>',
    "bad-schema",
    "ambiguous: <b>",
  ],
  ['<s:simpleType name="a"><s:list itemType="a"/></s:simpleType>', "bad-schema", "in terms of itself"],
  ["<s:element>", "bad-schema", "does not match"],
  [groups(5000, (next) => `<s:group ref="${next}"/>`), "limit-exceeded", "500 deep"],
  [groups(60, (next) => `<s:group ref="${next}"/>`.repeat(2)), "limit-exceeded", "20,000 parts"],
])("faulty schema %# is refused with its file and line", (body, code, reason) => {
  expect(errorOf(() => compileSchema({ content: xsd(body), systemId: "a.xsd" }))).toMatchObject({
    code,
    systemId: "a.xsd",
    line: 2,
    reason: expect.stringContaining(reason),
  });
});

test("a deep document needs no deep stack", () => {
  const nested = compileSchema({
    content: xsd(
      '<s:element name="a"><s:complexType><s:sequence><s:element ref="a" minOccurs="0"/></s:sequence></s:complexType></s:element>',
    ),
  });
  const faults = [];
  x.parse(
    `${"<a>".repeat(50_000)}x${"</a>".repeat(50_000)}`,
    validate(nested, { onError: ({ fault }) => faults.push(fault) })(new x.BaseReceiver()),
    { limits: { maxDepth: Infinity } },
  );
  expect(faults).toEqual([expect.stringMatching(/^in \/a\/a\/…(\/a){9}: found the text/)]);
});

test("constraints that nest without end meet a limit", () => {
  const unique = '<s:unique name="u"><s:selector xpath=".//a"/><s:field xpath="@k"/></s:unique>';
  const nested = compileSchema({ content: xsd(`<s:element name="a">${unique}</s:element>`) });
  expect(errorOf(() => faultsOf("<a>".repeat(1000), nested)).code).toBe("limit-exceeded");
});

test("a second schema leaves the first one's types alone", () => {
  const stage = (base) => {
    const content = `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">
      <element name="r" type="t:T"/><simpleType name="T"><restriction base="${base}"/></simpleType></schema>`;
    return validate(compileSchema({ content }));
  };
  const typed = (...stages) =>
    x.parseDocument('<r xmlns="urn:t">007</r>', { stages }).toObject({ typed: true });
  expect(typed(stage("string"), x.tee(stage("integer")(new x.BaseReceiver())))).toBe("007");
  expect(typed(x.tee(stage("integer")(new x.BaseReceiver())), stage("string"))).toBe("007");
  expect(typed(stage("string"), stage("integer"))).toBe(7);
});

test.each([
  ['type="s:float"', "19.99", 19.99],
  ['type="s:float"', "-INF", -Infinity],
  ['type="s:date"', "\n 2024-01-01\n", "2024-01-01"],
  ['type="s:token"', " a  b ", "a b"],
  ['type="s:string"', " a ", " a "],
  ['type="Box"', "\n", {}],
])("a typed value with %s is what was written: %j", (type, text, expected) => {
  const content = `<s:schema xmlns:s="http://www.w3.org/2001/XMLSchema"><s:element name="a" ${type}/>
    <s:complexType name="Box"><s:sequence><s:element name="b" minOccurs="0"/></s:sequence></s:complexType></s:schema>`;
  const stages = [validate(compileSchema({ content }))];
  expect(x.parseObject(`<a>${text}</a>`, { stages, typed: true })).toEqual(expected);
});
