import fc from "fast-check";
import { parseDocument, records, xml, XmlElement } from "xmlpipe";
import { readTyped, typesOf, writeTyped } from "xmlpipe/binding";
import { compileSchema, validate } from "xmlpipe/validator";
import { collect, errorOf } from "../../../test/support";
import { roundTrip, sourceOf, typeErrors } from "../../../test/support/binding";
import { runCommand } from "../../../test/support/command";
import { forAll } from "../../../test/support/documents";
import { derived, holding, model, restricted, XSI, xsd } from "../../validator/test/support";

const schemaOf = (body, attributes = "") => compileSchema({ content: xsd(body, attributes) });
const STRING = "[type='s:string']";
/** An element `a` with a content model in short form, whose leaves are strings. */
const strings = (content) => holding(model(content.replace(/\b([b-z])\b(?![[:])/g, `$1${STRING}`)));
const simple = (body) => `<s:element name="a"><s:simpleType>${body}</s:simpleType></s:element>`;
const list = (...children) => ({ "#children": children });
const WITH_TEXT = `<s:complexType name="Amount"><s:simpleContent><s:extension base="s:decimal">
  <s:attribute name="unit" type="s:token" default="kg"/></s:extension></s:simpleContent></s:complexType>`;
const FAMILY = `<s:complexType name="Base" abstract="true"><s:attribute name="k" type="s:int"/></s:complexType>
  ${derived("More", "extension", "Base", model(`seq(b${STRING})`))}<s:element name="a" type="Base" nillable="true"/>`;
const GROUP = `<s:element name="head" type="s:int" abstract="true"/>
  <s:element name="x" substitutionGroup="head"/><s:element name="y" type="s:byte" substitutionGroup="head"/>`;

const CASES = [
  [restricted("boolean", '<s:pattern value="0|1"/>'), "<a>1</a>", true],
  [restricted("int", '<s:pattern value="\\d{4}"/>'), "<a> 0012 </a>", 12],
  [restricted("int", ""), "<a>-0</a>", 0],
  [restricted("long", ""), "<a>9007199254740993</a>", "9007199254740993"],
  [restricted("integer", '<s:enumeration value="+1"/><s:enumeration value="2"/>'), "<a>01</a>", 1],
  [restricted("decimal", ""), "<a>10.50</a>", "10.50"],
  [restricted("float", '<s:pattern value="\\d{2}E-\\d{2}"/>'), "<a>42E-03</a>", 0.042],
  [restricted("double", ""), "<a>-INF</a>", -Infinity],
  [restricted("date", ""), "<a>\n2026-01-01</a>", "2026-01-01"],
  [restricted("token", '<s:enumeration value="x y"/>'), "<a>x  y</a>", "x y"],
  [restricted("QName", ""), '<a xmlns:p="urn:p">p:x</a>', "{urn:p}x"],
  [simple('<s:list itemType="s:int"/>'), "<a>1\n2</a>", [1, 2]],
  [simple('<s:union memberTypes="s:int s:boolean s:date"/>'), "<a>true</a>", true],
  [simple('<s:union memberTypes="s:boolean s:int"/>'), "<a>01</a>", 1],
  [`${WITH_TEXT}<s:element name="a" type="Amount"/>`, "<a>1.0</a>", { "@unit": "kg", "#text": "1.0" }],
  [holding(""), "<a/>", {}],
  [strings("seq(b* c? d)"), "<a><b>1</b><d/></a>", { b: ["1"], d: "" }],
  [strings("or(seq(c d) seq(b c))"), "<a><b/><c/></a>", { b: "", c: "" }],
  [strings("seq(b c b?)"), "<a><b/><c/></a>", list({ b: "" }, { c: "" })],
  [strings("or(b c)*"), "<a> <c/> <b/> </a>", list({ c: "" }, { b: "" })],
  [strings("all(b c)"), "<a><c/><b/></a>", { c: "", b: "" }],
  [
    strings("seq(b?)").replace("Type>", 'Type mixed="true">'),
    "<a> <b/>x<!--c-->y</a>",
    list(" ", { b: "" }, "xy"),
  ],
  [holding("").replace("Type>", 'Type mixed="true">'), "<a>x</a>", "x"],
  [
    holding(model("seq(__proto__[type='s:int' nillable='true']+)")),
    `<a ${XSI}><__proto__ i:nil="1"/></a>`,
    { ["__proto__"]: [null] },
  ],
  [FAMILY, `<a ${XSI} i:type="More" k="1"><b/></a>`, { "@xsi:type": "More", "@k": 1, b: "" }],
  [FAMILY, `<a ${XSI} i:type="More" i:nil="true"/>`, { "@xsi:type": "More", "@xsi:nil": true }],
  ['<s:element name="a"/>', `<a ${XSI} i:type="s:int">1</a>`, { "@xsi:type": "int", "#text": 1 }],
  [GROUP + holding('<s:sequence><s:element ref="head"/></s:sequence>'), "<a><y>1</y></a>", { y: 1 }],
  [
    GROUP + holding('<s:sequence><s:element ref="head" maxOccurs="2"/></s:sequence>'),
    "<a><y>1</y><x>2</x></a>",
    list({ y: 1 }, { x: 2 }),
  ],
  [
    holding(
      '<s:attribute name="lang" type="s:int"/><s:attribute ref="xml:lang"/><s:anyAttribute processContents="skip"/>',
    ),
    '<a lang="1" xml:lang="fi" k="2" xmlns:p="u" p:k="3"/>',
    { "@lang": 1, "@{http://www.w3.org/XML/1998/namespace}lang": "fi", "@{}k": "2", "@{u}k": "3" },
  ],
];

test.each(CASES.map(([body, document, value]) => [document, body, value]))(
  "%j reads, and comes back",
  (document, body, value) => {
    const trip = roundTrip(schemaOf(body), document);
    expect([trip.value, trip.breach]).toEqual([value, null]);
  },
);

test.each([false, true])("each of those values fits its type, with exact: %s", (exact) => {
  const errors = CASES.flatMap(([body, , value]) =>
    typeErrors(typesOf(schemaOf(body), { exact }), [["a", sourceOf(value)]]),
  );
  expect(errors).toEqual([]);
});

test.each([
  [strings("seq(b)"), "{}"],
  [strings("seq(b*)"), '{ b: "x" }'],
  [strings("seq(b?)"), '{ c: "x" }'],
  [restricted("decimal", ""), "1"],
  [restricted("int", ""), '"1"'],
  [restricted("token", '<s:enumeration value="x"/>'), '"y"'],
  [FAMILY, '{ "@xsi:type": "More" }'],
])("a wrong value does not fit: %#", (body, source) => {
  expect(typeErrors(typesOf(schemaOf(body)), [["a", source]])).toHaveLength(1);
});

test("the law holds for any content model", () => {
  const { group } = fc.letrec((tie) => ({
    part: fc.oneof({ maxDepth: 2 }, fc.constantFrom("b", "c", "d", "e"), tie("group")),
    group: fc
      .tuple(
        fc.constantFrom("seq", "or"),
        fc.array(fc.tuple(tie("part"), fc.constantFrom("", "", "?", "*", "{2}")), {
          minLength: 1,
          maxLength: 3,
        }),
      )
      .map(([kind, parts]) => `${kind}(${parts.map((part) => part.join("")).join(" ")})`),
  }));
  const words = [[]];
  for (const word of words) if (word.length < 4) words.push(...[..."bcde"].map((name) => [...word, name]));
  const documents = words.map(
    (word) => `<a>${word.map((name, i) => `<${name}>${i}</${name}>`).join("")}</a>`,
  );
  let valid = 0;
  const check = (content) => {
    let schema;
    for (const document of documents) {
      try {
        readTyped(
          (schema ??= schemaOf(strings(content.replace(/([b-e])([?*]|\{2\})/g, "seq($1)$2")))),
          document,
        );
      } catch (error) {
        if (error.code === "bad-schema") return;
        if (error.code !== "invalid") throw error;
        continue;
      }
      valid++;
      expect(roundTrip(schema, document).written).toBe(document.replace("<a></a>", "<a/>"));
    }
  };
  forAll([group], check, 60);
  expect(valid).toBeGreaterThan(50);
});

describe("a wildcard", () => {
  const schema = schemaOf(
    holding(model(`seq(b${STRING} any[processContents='skip']*)`)),
    'targetNamespace="u" elementFormDefault="qualified"',
  );

  test("gives elements, which keep the namespaces that they use", () => {
    const trip = roundTrip(
      schema,
      '<a xmlns="u" xmlns:p="1" xmlns:q="2" xmlns:r="3"><b/><b k="q:x"><!--c--><p:c/><?d?></b></a>',
    );
    const [element] = trip.value["#any"];
    expect([trip.breach, element.toXml()]).toEqual([
      null,
      '<b xmlns="u" xmlns:p="1" xmlns:q="2" k="q:x"><!--c--><p:c/><?d?></b>',
    ]);
    expect(readTyped(schema, trip.written)).toEqual(trip.value);
  });

  test("gives an element that is written with no default namespace if it had none", () => {
    const trip = roundTrip(schema, '<t:a xmlns:t="u" xmlns:p="1"><t:b/><p:c/></t:a>');
    expect([trip.breach, trip.written]).toEqual([null, '<a xmlns="u"><b/><p:c xmlns="" xmlns:p="1"/></a>']);
  });

  test("takes a copy of one", () => {
    const parent = xml`<p><c xmlns="v"/></p>`;
    expect(writeTyped(schema, "a", { b: "", "#any": parent.elements }).toXml()).toBe(
      '<a xmlns="u"><b/><c xmlns="v"/></a>',
    );
    expect(parent.elements[0].parent).toBe(parent);
  });
});

describe("with several namespaces", () => {
  const other = xsd(
    '<s:element name="id" type="T"/><s:simpleType name="T"><s:restriction base="s:int"/></s:simpleType>',
    'targetNamespace="v" xmlns="v"',
  );
  const main = (form) =>
    xsd(
      `<s:import namespace="v" schemaLocation="v"/><s:element name="a" type="T"/><s:complexType name="T"><s:sequence>
        <s:element name="id" type="s:dateTime" form="${form}"/><s:element ref="o:id" minOccurs="0" maxOccurs="9"/>
      </s:sequence></s:complexType>`,
      'targetNamespace="u" xmlns="u" xmlns:o="v"',
    );
  const [qualified, bare] = ["qualified", "unqualified"].map((form) =>
    compileSchema({ content: main(form) }, { resolveEntity: () => other }),
  );
  const value = { "{v}id": [1], id: new Date(0) };

  test("elements get the schema's order and prefixes", () => {
    const content = "<id>1970-01-01T00:00:00.000Z</id><o:id>1</o:id>";
    expect(writeTyped(qualified, "a", value).toXml()).toBe(`<a xmlns="u" xmlns:o="v">${content}</a>`);
    expect(writeTyped(bare, "{u}a", value).toXml()).toBe(
      `<ns1:a xmlns:o="v" xmlns:ns1="u">${content}</ns1:a>`,
    );
  });

  test("no names clash in the source, whatever the roots", () => {
    const source = typesOf(qualified);
    expect(source).toContain('export interface T {\n  id: string;\n  "{v}id"?: o_T[];\n}');
    expect(typesOf(qualified, { roots: ["{v}id"] })).toContain("export interface Roots {\n  id: o_T;\n}");
  });
});

describe("writeTyped", () => {
  const schema = schemaOf(
    `<s:element name="a"><s:complexType><s:sequence>
      <s:element name="n" type="s:decimal" default="1" minOccurs="0" maxOccurs="9"/><s:element name="t" type="s:NMTOKENS" minOccurs="0"/>
      <s:element ref="a" minOccurs="0"/><s:element name="m" minOccurs="0"/></s:sequence><s:attribute name="k"/></s:complexType></s:element>`,
  );
  const circle = { a: {} };
  circle.a = circle;

  test("leaves out null and undefined, and writes a number without an exponent", () => {
    expect(writeTyped(schema, "a", { "@k": null, t: undefined, a: null, n: [1e21, 1e-7, 5n] }).toXml()).toBe(
      "<a><n>1000000000000000000000</n><n>0.0000001</n><n>5</n></a>",
    );
  });

  test.each([
    ["in /a/a/x: the key x is unknown; expected n, t, a, m or @k", { a: { x: 1 } }],
    ["the key @{u}k is unknown", { "@{u}k": 1 }],
    ['in /a/n[1]: found "x", but expected a decimal', { n: ["x"] }],
    ["in /a/n[1]/x: the key x is unknown; expected #text", { n: [{ x: 1 }] }],
    ["cannot be empty, because an empty element means its default", { n: [""] }],
    ["in /a/t: the value is an Array, but must be an array of values without spaces", { t: ["x y"] }],
    ["in /a/@k: XML cannot hold U+0000", { "@k": "\0" }],
    ['in /a/a: the value is "x", but must be a plain object', { a: "x" }],
    ["must be an array", { m: { "#children": "x" } }],
    ["must be an object, a string or an XmlElement", { m: list(1) }],
    ["must be an XmlElement", { m: list({ "#any": "x" }) }],
    ["names no type of the schema", { m: { "@xsi:type": "{u}int" } }],
    ["nests too deeply", circle],
  ])("refuses with %s", (message, value) => {
    expect(errorOf(() => writeTyped(schema, "a", value))).toMatchObject({
      code: "invalid",
      message: expect.stringContaining(message),
      details: { path: expect.stringMatching(/^\/a/) },
    });
  });

  test("names the roots that there are", () => {
    expect(errorOf(() => writeTyped(schema, "b", {})).message).toBe(
      "the schema declares no root b; it has a",
    );
  });

  test("puts an all group in the schema's order, unless the value was read in another", () => {
    expect(writeTyped(schemaOf(strings("all(b c)")), "a", { c: "", b: "" }).toXml()).toBe("<a><b/><c/></a>");
  });
});

test("readTyped throws the first fault, and takes records from behind validate", async () => {
  const schema = schemaOf(WITH_TEXT + holding(model("seq(e[type='Amount' nillable='true']*)")));
  const text = `<a ${XSI}><e unit="g">1</e><e i:nil="true"/><e>x</e></a>`;
  const [first, second, third] = await collect(
    records(text, "e", { stages: [validate(schema, { onError() {} })] }),
  );
  expect([first, second].map((record) => readTyped(schema, record))).toEqual([
    { "@unit": "g", "#text": "1" },
    null,
  ]);
  for (const input of [third, text, parseDocument(text)])
    expect(errorOf(() => readTyped(schema, input)).details.value).toBe("x");
  expect(errorOf(() => readTyped(schema, new XmlElement("a"), { root: "b" })).message).toContain(
    "must be <b>",
  );
});

describe("the source", () => {
  const documented = (text) => `<s:annotation><s:documentation>${text}</s:documentation></s:annotation>`;

  test("has the schema's documentation, and of UN/CEFACT's form the definition", () => {
    const body = `<s:element name="a">${documented("<Code>1</Code><Definition>An\n  order.</Definition>")}<s:complexType><s:sequence>
      <s:element name="b" type="s:long">${documented("One.\n\nTwo.")}</s:element></s:sequence></s:complexType></s:element>`;
    expect(typesOf(schemaOf(body))).toContain(
      "/** An order. */\nexport interface a {\n  /**\n   * One.\n   *\n   * Two.\n   */\n  b: number | string;\n}",
    );
  });

  test("makes no code of a schema's text", () => {
    const nasty = "*/ evil(); /* &#x2028;// @ts-nocheck &quot;; \\ `${evil}` *&#10;/";
    const types = ["Roots", "string", "a-b", "a.b", "\u{10000}"].map(
      (
        name,
      ) => `<s:simpleType name="${name}">${documented(nasty)}<s:restriction base="s:string"><s:enumeration value="${nasty}"/></s:restriction></s:simpleType>
      <s:element name="${name}"><s:complexType><s:attribute name="k" type="${name}" default="${nasty}"/></s:complexType></s:element>`,
    );
    const schema = schemaOf(types.join(""));
    const source = typesOf(schema);
    expect(typeErrors(source, [["a-b", sourceOf(readTyped(schema, "<a-b/>"))]])).toEqual([]);
    expect(source).not.toMatch(/\u2028|^ *\/?\*.*@ts-/m);
  });

  test("is what the command prints", async () => {
    const file = `${__dirname}/../../../examples/data/invoice.xsd`;
    expect(await runCommand(["types", file, "--root", "invoice"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("  line: line[];\n"),
    });
    expect((await runCommand(["types", file, "--root", "none"])).status).toBe(2);
  });
});
