// XML Schema Part 1: model groups (3.8), wildcards (3.10), and putting a schema together (4.2).
import { accepts, derived, model, xsd } from "./support";

const root = (body) => `<s:element name="r"><s:complexType>${body}</s:complexType></s:element>`;

test.each([
  ["ab", true],
  ["cba", true],
  ["b", false],
  ["aab", false],
  ["abd", false],
  ["", false],
])("all(a b c?) holding %j is valid: %s", (names, isValid) => {
  expect(accepts(xsd(root(model("all(a b c?)"))), `<r>${names.replace(/./g, "<$&/>")}</r>`)).toBe(isValid);
});

test("an optional all is empty or complete", () => {
  expect(["<r/>", "<r><a/></r>"].map((xml) => accepts(xsd(root(model("all(a b)?"))), xml))).toEqual([
    true,
    false,
  ]);
});

test.each([
  "all(a{2})",
  "all(a a)",
  "seq(all(a))",
  "seq(a? a)",
  "or(any a)",
  "seq(a[type='s:int'] b a[type='s:date'])",
])("%s is no model", (text) => {
  expect(accepts(xsd(root(model(text))))).toBe(false);
});

describe("wildcards for attributes", () => {
  const any = (namespace) => `<s:anyAttribute namespace="${namespace}" processContents="skip"/>`;
  const taken = (body) =>
    ["", "t", "u", "v"].filter((uri) =>
      accepts(
        xsd(`${body}<s:element name="r" type="T"/>`, 'targetNamespace="t" xmlns="t"'),
        `<r xmlns="t" ${uri && `xmlns:p="${uri}" p:`}k=""/>`,
      ),
    );

  test.each([
    ["u", "v ##local", ["", "u", "v"]],
    ["##other", "u", ["u", "v"]],
    ["##other", "##targetNamespace ##local", ["", "t", "u", "v"]],
    ["##other", "##targetNamespace", ["t", "u", "v"]],
  ])("an extension has the union of %j and %j", (one, other, uris) => {
    expect(
      taken(
        `<s:complexType name="B">${any(one)}</s:complexType>${derived("T", "extension", "B", any(other))}`,
      ),
    ).toEqual(uris);
  });

  test.each([
    ["u v", "v ##local", ["v"]],
    ["##other", "u ##local ##targetNamespace", ["u"]],
    ["##any", "##other", ["u", "v"]],
  ])("a type with a group has the intersection of %j and %j", (one, other, uris) => {
    expect(
      taken(
        `<s:attributeGroup name="A">${any(one)}</s:attributeGroup><s:complexType name="T"><s:attributeGroup ref="A"/>${any(other)}</s:complexType>`,
      ),
    ).toEqual(uris);
  });
});

test.each([
  [
    "an included document takes the namespace",
    '<s:include schemaLocation="a.xsd"/><s:element name="r" type="t:T"/>',
    "",
    true,
  ],
  ["but may have no other", '<s:include schemaLocation="a.xsd"/>', 'targetNamespace="u"', false],
  [
    "an imported one keeps its own",
    '<s:import namespace="u" schemaLocation="a.xsd"/><s:element name="r" type="u:T"/>',
    'targetNamespace="u"',
    true,
  ],
  [
    "which must be the one that is named",
    '<s:import namespace="v" schemaLocation="a.xsd"/>',
    'targetNamespace="u"',
    false,
  ],
  [
    "and not the importer's",
    '<s:import namespace="t" schemaLocation="a.xsd"/>',
    'targetNamespace="t"',
    false,
  ],
  ["a name needs its namespace imported", '<s:element name="r" type="u:T"/>', "", false],
  ["a name is defined once", '<s:include schemaLocation="a.xsd"/><s:complexType name="T"/>', "", false],
])("%s", (_, body, attributes, isSound) => {
  const files = { "a.xsd": xsd('<s:complexType name="T"/>', attributes) };
  expect(accepts(xsd(body, 'targetNamespace="t" xmlns:t="t" xmlns:u="u"'), null, files)).toBe(isSound);
});
