// XML Schema Part 1: Type Derivation OK, in sections 3.4.6 and 3.14.6, as xsi:type and substitution groups meet it.
import { accepts, derived, model, XSI, xsd } from "./support";

const types = (attributes = "") => `<s:complexType name="B" ${attributes}>${model("seq(a?)")}</s:complexType>
  ${derived("E", "extension", "B", model("seq(b?)"))}${derived("R", "restriction", "B", "")}${derived("ER", "restriction", "E", "")}
  <s:complexType name="Other"/><s:simpleType name="U"><s:union memberTypes="s:int s:date"/></s:simpleType>
  <s:simpleType name="L"><s:list itemType="s:int"/></s:simpleType>
  <s:complexType name="Text"><s:simpleContent><s:extension base="s:int"/></s:simpleContent></s:complexType>`;

test.each([
  ['type="B"', "", ["B", "E", "R", "ER"], ["Other", "s:anyType"]],
  ['type="B" block="extension"', "", ["B", "R"], ["E", "ER"]],
  ['type="B" block="restriction"', "", ["E"], ["R", "ER"]],
  ['type="B"', 'block="#all"', ["B"], ["E", "R"]],
  ['type="B"', 'abstract="true"', ["E"], ["B"]],
  ["", "", ["Other", "ER"], ["None"]],
])("xsi:type on an element with %j, whose complex type has %j", (element, type, good, bad) => {
  const takes = (name) =>
    accepts(xsd(`${types(type)}<s:element name="r" ${element}/>`), `<r ${XSI} i:type="${name}"/>`);
  expect([...good, ...bad].filter(takes)).toEqual(good);
});

test.each([
  ['type="s:int"', ["s:byte", "Text"], ["s:long", "U", "L"]],
  ['type="s:int" block="restriction"', ["s:int", "Text"], ["s:byte"]],
  ['type="U"', ["s:int", "s:byte"], ["s:long"]],
  ['type="s:anySimpleType"', ["L", "U", "s:string"], ["s:anyType"]],
])("xsi:type on an element with %j", (element, good, bad) => {
  const takes = (name) =>
    accepts(xsd(`${types()}<s:element name="r" ${element}/>`), `<r ${XSI} i:type="${name}">1</r>`);
  expect([...good, ...bad].filter(takes)).toEqual(good);
});

describe("a substitution group", () => {
  const schema = (head, type) =>
    xsd(`${types()}<s:element name="h" type="B" ${head}/><s:element name="m" type="${type}" substitutionGroup="h"/>
    <s:element name="n" substitutionGroup="m"/><s:element name="r"><s:complexType><s:sequence><s:element ref="h"/></s:sequence></s:complexType></s:element>`);

  test("takes only derived types, in the ways that are not final", () => {
    expect(
      [
        schema("", "E"),
        schema("", "Other"),
        schema('final="extension"', "E"),
        schema('final="extension"', "R"),
      ].map((each) => accepts(each)),
    ).toEqual([true, false, false, true]);
  });

  test.each([
    ["", true],
    ['block="restriction"', true],
    ['block="extension"', false],
    ['block="substitution"', false],
  ])("with %j lets a member's member in: %s", (head, isValid) => {
    expect(accepts(schema(head, "E"), "<r><n><b/></n></r>")).toBe(isValid);
  });
});

test("a type that is final has no derived types of that kind", () => {
  expect(
    [types('final="extension"'), types('final="restriction"'), types()].map((each) => accepts(xsd(each))),
  ).toEqual([false, false, true]);
});
