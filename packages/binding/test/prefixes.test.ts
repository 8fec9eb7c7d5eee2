import { parseDocument, xml } from "xmlpipe";
import { readTyped, writeTyped } from "xmlpipe/binding";
import { compileSchema } from "xmlpipe/validator";
import { errorOf } from "../../../test/support";
import { xsd } from "../../validator/test/support";

const other = xsd('<s:element name="o" type="s:int"/><s:attribute name="k"/>', 'targetNamespace="v"');
const main = xsd(
  `<s:import namespace="v" schemaLocation="v"/><s:element name="a" type="T"/>
  <s:complexType name="T"><s:sequence>
    <s:element ref="x:o" minOccurs="0"/><s:element name="bare" type="T" minOccurs="0"/><s:element ref="a" minOccurs="0"/>
  </s:sequence><s:attribute ref="x:k"/><s:attribute name="q" type="s:QName"/></s:complexType>`,
  'targetNamespace="u" xmlns="u" xmlns:x="v"',
);
const schema = compileSchema({ content: main }, { resolveEntity: () => other });

test.each([
  [{ m: "u", unused: "w" }, { o: 1 }, '<m:a xmlns:m="u" xmlns:x="v"><x:o>1</x:o></m:a>'],
  [{ y: "v" }, { o: 1 }, '<a xmlns="u" xmlns:y="v"><y:o>1</y:o></a>'],
  [{ x: "u" }, { o: 1 }, '<x:a xmlns:x="u" xmlns:ns1="v"><ns1:o>1</ns1:o></x:a>'],
  [{ "": "v", m: "u" }, { "@k": "", o: 1 }, '<m:a xmlns="v" xmlns:m="u" xmlns:x="v" x:k=""><o>1</o></m:a>'],
  [{ "": "u" }, { "@q": "{u}n" }, '<a xmlns="u" q="n"/>'],
  [{ "": "u" }, { bare: { "@q": "{u}n" } }, '<a xmlns="u" xmlns:ns1="u"><bare xmlns="" q="ns1:n"/></a>'],
  [{ "": "" }, {}, '<ns1:a xmlns:ns1="u"/>'],
  [{ "": "u", m: "u" }, { "@q": "{u}n" }, '<a xmlns="u" xmlns:m="u" q="m:n"/>'],
  [
    { "": "u" },
    { bare: { o: 1, a: { bare: {} } } },
    '<a xmlns="u" xmlns:x="v"><bare xmlns=""><x:o>1</x:o><a xmlns="u"><bare xmlns=""/></a></bare></a>',
  ],
])("with the prefixes %j, %j is %s", (prefixes, value, text) => {
  expect(writeTyped(schema, "a", value, { prefixes }).toXml()).toBe(text);
  for (const root of ["a", "a/a", "a/bare"]) {
    const envelope = xml`<E xmlns="e" xmlns:m="e" xmlns:x="e">${writeTyped(schema, root, value, { prefixes })}</E>`;
    const [inside] = parseDocument(envelope.toXml()).elements;
    expect(readTyped(schema, inside, { root })).toEqual(value);
  }
});

test.each([
  [{ "urn:u": "m" }, "cannot be a prefix"],
  [{ m: "" }, "needs a namespace"],
  [{ xml: "u" }, "only be bound"],
  [{ xmlns: "u" }, "may not be declared"],
  [{ m: 1 }, "plain object of strings"],
  [{ "": "u" }, 'the name "n" in a value is in no namespace'],
])("the prefixes %j are refused", (prefixes, words) => {
  expect(errorOf(() => writeTyped(schema, "a", { "@q": "n" }, { prefixes }))).toMatchObject({
    code: "bad-option",
    message: expect.stringContaining(words),
  });
});
