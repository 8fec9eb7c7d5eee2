// XML Schema Part 1, section 4.2.2.
import { accepts, derived, model, xsd } from "./support";

const simple = (base, facets = "") =>
  `<s:simpleType name="S"><s:restriction base="${base}">${facets}</s:restriction></s:simpleType>`;
const group = (body, name = "G") => `<s:group name="${name}"><s:sequence>${body}</s:sequence></s:group>`;
const attributes = (body) => `<s:attributeGroup name="A">${body}</s:attributeGroup>`;
const [OWN_GROUP, OWN_ATTRIBUTES] = ['<s:group ref="G"/>', '<s:attributeGroup ref="A"/>'];
const files = {
  "old.xsd": xsd(`${simple("s:int")}${group(model("a b?"))}${attributes('<s:attribute name="k" type="S"/>')}
    <s:complexType name="C">${OWN_GROUP}${OWN_ATTRIBUTES}</s:complexType><s:element name="r" type="C"/>`),
};
const redefining = (body, more) => xsd(`<s:redefine schemaLocation="old.xsd">${body}</s:redefine>`, more);

test.each([
  [
    "a simple type restricts its old self",
    simple("S", '<s:maxInclusive value="5"/>'),
    '<r k="5"><a/></r>',
    '<r k="6"><a/></r>',
  ],
  [
    "a complex type extends its old self",
    derived("C", "extension", "C", model("seq(z)")),
    "<r><a/><z/></r>",
    "<r><a/></r>",
  ],
  ["a group holds its old self", group(model("z") + OWN_GROUP), "<r><z/><a/></r>", "<r><a/></r>"],
  ["a group restricts its old self", group(model("a b")), "<r><a/><b/></r>", "<r><a/></r>"],
  [
    "an attribute group holds its old self",
    attributes(`${OWN_ATTRIBUTES}<s:attribute name="j"/>`),
    '<r k="1" j=""><a/></r>',
    '<r k="x"><a/></r>',
  ],
  [
    "an attribute group restricts its old self",
    attributes('<s:attribute name="k" type="S" use="required"/>'),
    '<r k="1"><a/></r>',
    "<r><a/></r>",
  ],
])("%s, also where the old document uses it", (_, body, valid, invalid) => {
  expect([valid, invalid].map((xml) => accepts(redefining(body), xml, files))).toEqual([true, false]);
});

test.each([
  ["a simple type from another base", simple("s:int")],
  [
    "a complex type that is not derived from itself",
    `<s:complexType name="C">${model("seq(a)")}</s:complexType>`,
  ],
  ["a group that holds itself twice", group(OWN_GROUP + OWN_GROUP)],
  ["or with a count", group('<s:group ref="G" minOccurs="0"/>')],
  ["or neither holds nor restricts itself", group(model("z"))],
  ["a group that the old document lacks", group(model("a"), "H")],
  ["an attribute group that holds itself twice", attributes(OWN_ATTRIBUTES + OWN_ATTRIBUTES)],
  ["or neither holds nor restricts itself", attributes('<s:attribute name="j"/>')],
])("%s is refused", (_, body) => {
  expect(accepts(redefining(body), null, files)).toBe(false);
});

test("the old document must be there, and have the same namespace or none", () => {
  const other = { "old.xsd": xsd("", 'targetNamespace="urn:o"') };
  expect(accepts(redefining(group(OWN_GROUP)))).toBe(false);
  expect(accepts(redefining("", 'targetNamespace="urn:n"'), null, other)).toBe(false);
  expect(accepts(redefining("", 'targetNamespace="urn:n"'), '<n:r xmlns:n="urn:n"><a/></n:r>', files)).toBe(
    true,
  );
});
