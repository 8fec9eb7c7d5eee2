import { parseDocument, records, xml } from "xmlpipe";
import { readTyped, writeTyped } from "xmlpipe/binding";
import { compileSchema, faultsOf, validate } from "xmlpipe/validator";
import { collect } from "../../../test/support";

const schemaOf = (body, more = "") =>
  compileSchema({
    content: `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${more}>${body}</xs:schema>`,
  });

const schema = schemaOf(`
  <xs:element name="g" type="xs:int" default="9"/>
  <xs:element name="r"><xs:complexType>
    <xs:sequence>
      <xs:element name="one" type="xs:int" default="1" minOccurs="0"/>
      <xs:element name="many" type="xs:string" fixed="x" minOccurs="0" maxOccurs="9"/>
      <xs:element name="both" default="d" minOccurs="0"><xs:complexType><xs:simpleContent>
        <xs:extension base="xs:string"><xs:attribute name="k" type="xs:boolean" default="1"/></xs:extension>
      </xs:simpleContent></xs:complexType></xs:element>
      <xs:element name="mixed" default="m" minOccurs="0"><xs:complexType mixed="true"/></xs:element>
      <xs:element name="list" minOccurs="0"><xs:complexType><xs:choice maxOccurs="9">
        <xs:element name="a" type="xs:int" default="2"/><xs:element name="b"/>
      </xs:choice></xs:complexType></xs:element>
      <xs:element name="any" minOccurs="0"><xs:complexType><xs:sequence><xs:any/></xs:sequence></xs:complexType></xs:element>
    </xs:sequence>
    <xs:attribute name="list" fixed="1001"/>
  </xs:complexType></xs:element>`);

test.each([
  "<r/>",
  '<r list="1001"><one>1</one><both k="true">d</both><mixed>m</mixed></r>',
  "<r><one/><many/><many>x</many><many/><both/><mixed/></r>",
  "<r><list><a/><a>2</a></list><any><g/></any></r>",
  "<r><any><r/></any></r>",
])("%s comes back without what only the schema says", async (input) => {
  const [record] = await collect(records(input, "/r", { stages: [validate(schema)] }));
  for (const source of [input, record]) {
    expect(writeTyped(schema, "r", readTyped(schema, source)).toXml()).toBe(input);
  }
});

test("a default is still read, and is written once it has been changed", () => {
  const value = readTyped(schema, "<r><one/><both/></r>");
  expect(value).toStrictEqual({ "@list": "1001", one: 1, both: { "@k": true, "#text": "d" } });
  value.one = 5;
  Object.assign(value.both, { "@k": false, "#text": "e" });
  expect(writeTyped(schema, "r", value).toXml()).toBe('<r><one>5</one><both k="false">e</both></r>');
});

test.each(['targetNamespace="urn:o"', ""])(
  "typed output stays valid inside an envelope, with %j",
  (target) => {
    const own = schemaOf(
      '<xs:element name="o"><xs:complexType><xs:sequence><xs:element name="id" type="xs:QName"/></xs:sequence></xs:complexType></xs:element>',
      target,
    );
    const written = () => writeTyped(own, "o", { id: "bare" });
    const [inside] = parseDocument(xml`<E xmlns="urn:e">${written()}</E>`.toXml()).elements;
    expect([faultsOf(own, inside), readTyped(own, inside)]).toEqual([[], { id: "bare" }]);
    expect(xml`<E xmlns="urn:e">${written().elements}</E>`.find("id").uri).toBe("");
    expect(written().toXml()).not.toContain('xmlns=""');
  },
);

test("what the schema calls mixed gets no white space in an indented envelope", () => {
  const own = schemaOf(
    '<xs:element name="note"><xs:complexType mixed="true"><xs:sequence><xs:element name="b" type="xs:string" maxOccurs="2"/></xs:sequence></xs:complexType></xs:element>',
  );
  const written = () => writeTyped(own, "note", readTyped(own, "<note><b>un</b><b>done</b></note>"));
  const envelope = parseDocument("<E>\n  <Body/>\n</E>");
  envelope.find("Body").append(written());
  expect([envelope.find(".//note").text, parseDocument(written().toXml({ indent: 2 })).text]).toEqual([
    "undone",
    "undone",
  ]);
  expect(() => written().remove()).not.toThrow();
});

test("an item that the document had is written even after the array has shifted", () => {
  const value = readTyped(schema, "<r><many/><many>x</many></r>");
  value.many.shift();
  expect(writeTyped(schema, "r", value).toXml()).toBe("<r><many>x</many></r>");
});

test("what a wildcard matches is read with its defaults too", () => {
  expect(readTyped(schema, "<r><any><g/></any></r>").any["#any"].text).toBe("9");
});

test.each([
  ["<r/>", {}],
  ["<r><one/><many/><many>x</many><both/><mixed/></r>", { one: {}, many: [{}, "x"], both: {}, mixed: {} }],
  ['<r list="1001"><list><a/></list></r>', { "@list": "1001", list: { "#children": [{ a: {} }] } }],
])("with defaults: false, %s comes back through JSON", async (input, expected) => {
  const [record] = await collect(records(input, "/r", { stages: [validate(schema)] }));
  for (const source of [input, record]) {
    const value = JSON.parse(JSON.stringify(readTyped(schema, source, { defaults: false })));
    expect([value, writeTyped(schema, "r", value).toXml()]).toEqual([expected, input]);
  }
});

test("with defaults: false, what a wildcard matches gets no defaults either", () => {
  const { any } = readTyped(schema, "<r><any><r><one/></r></any></r>", { defaults: false });
  expect(any["#any"].toXml()).toBe("<r><one/></r>");
});

describe("xsi: attributes that a value does not show", () => {
  const own = schemaOf(`<xs:element name="r"><xs:complexType><xs:sequence>
    <xs:element name="n" type="xs:int" nillable="true" maxOccurs="9"/>
  </xs:sequence></xs:complexType></xs:element>`);
  const start =
    '<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema" xsi:noNamespaceSchemaLocation="r.xsd">';
  const input = `${start}<n xsi:type="xs:int">1</n><n xsi:nil="false">2</n><n>3</n></r>`;

  test("come back", () => {
    const value = readTyped(own, input);
    expect(value).toStrictEqual({ n: [1, 2, 3] });
    expect(writeTyped(own, "r", value).toXml()).toBe(input);
  });

  test("give way to a change", () => {
    const value = readTyped(own, input);
    value.n = Object.assign(value.n, [{ "@xsi:type": "byte", "#text": 1 }, null]);
    expect(writeTyped(own, "r", value).toXml()).toContain('<n xsi:type="xs:byte">1</n><n xsi:nil="true"/>');
  });
});

describe("what a wildcard matches", () => {
  const own = schemaOf(
    `<xs:element name="r"><xs:complexType><xs:sequence>
      <xs:element name="list"/><xs:any processContents="skip" maxOccurs="9"/>
    </xs:sequence></xs:complexType></xs:element>`,
    'targetNamespace="u" elementFormDefault="qualified"',
  );
  const foreign =
    '<a xmlns:p="v" p:k="&lt;"><!--c--> <b/></a><p:c xmlns:p="v" xmlns=""><d/></p:c><e xmlns=""/>';
  const input = `<r xmlns="u"><list>text${foreign}</list>${foreign}</r>`;

  test("comes back through JSON", () => {
    const value = readTyped(own, input, { defaults: false });
    const [direct, copied] = [value, JSON.parse(JSON.stringify(value))].map((each) =>
      writeTyped(own, "r", each).toXml({ method: "exc-c14n", comments: true }),
    );
    expect([direct, copied]).toEqual(
      Array(2).fill(parseDocument(input).toXml({ method: "exc-c14n", comments: true })),
    );
  });

  test("is refused with advice if it was copied in another way", () => {
    const { list, ...rest } = JSON.parse(JSON.stringify(readTyped(own, input)));
    for (const value of [{ list }, { list: {}, ...rest }]) {
      expect(() => writeTyped(own, "r", value)).toThrow("read it with `defaults: false`");
    }
  });
});
