import { deepStrictEqual } from "node:assert";
import { transformString } from "xmlpipe";
import { compileSchema, validate } from "xmlpipe/validator";
import { checked } from "../support";
import { numbers } from "./cases";
import { attempt } from "./outcome";

const OCCURS = [
  "",
  "",
  ' minOccurs="0"',
  ' maxOccurs="unbounded"',
  ' minOccurs="2" maxOccurs="3"',
  ' minOccurs="0" maxOccurs="99999999999"',
];
const TYPES = [
  "s:string",
  "s:int",
  "s:date",
  "s:ID",
  "s:IDREFS",
  "s:QName",
  "s:duration",
  "s:double",
  "s:anyType",
  "v",
  "w",
  "c",
  "d",
];
const VALUES = ["", "1", "-01.50", "a", "a b", " 2024-02-29 ", "P1M", "NaN", "s:a", "🌲"];
const FACETS = [
  "length",
  "maxLength",
  "minInclusive",
  "maxExclusive",
  "totalDigits",
  "enumeration",
  "whiteSpace",
];
const PATTERN_PARTS = [
  "a",
  "a",
  ".",
  "\\d",
  "[a-c]",
  "[^a-[b]]",
  "(a|)",
  "(",
  ")",
  "|",
  "*",
  "+",
  "{2,3}",
  "{99}",
  "\\p{L}",
  "[",
  "\\",
  "-",
];

/** A schema and documents for one seed. Many of each are faulty. */
export function schemaCaseFor(seed) {
  const below = numbers(seed);
  const pick = (list) => list[below(list.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, make).join("");
  const rarely = (text) => (below(8) ? "" : text);
  const group = (depth) => {
    const kind = pick(["sequence", "sequence", "choice", rarely("all") || "choice"]);
    const part = () =>
      pick([
        `<s:element ref="${pick(["a", "b"])}"${pick(OCCURS)}/>`,
        `<s:element name="e${below(3)}" type="v"${pick(OCCURS)}/>`,
        rarely(`<s:any processContents="lax"${pick(OCCURS)}/>`),
        depth > 0 ? group(depth - 1) : "",
      ]);
    return `<s:${kind}${pick(OCCURS)}>${some(2, part)}</s:${kind}>`;
  };
  const facet = () =>
    below(4)
      ? `<s:pattern value="${some(3, () => pick(PATTERN_PARTS))}"/>`
      : `<s:${pick(FACETS)} value="${pick(VALUES)}"/>`;
  const attribute = () =>
    `<s:attribute name="k" type="${pick(TYPES.slice(0, 8))}"${rarely(` default="${pick(VALUES)}"`)}/>`;
  const method = pick(["extension", "extension", "restriction"]);
  const schema = `<s:schema xmlns:s="http://www.w3.org/2001/XMLSchema">
    <s:simpleType name="v"><s:restriction base="${pick(TYPES.slice(0, 8))}">${some(1, facet)}</s:restriction></s:simpleType>
    <s:simpleType name="w">${pick(['<s:list itemType="v"/>', '<s:union memberTypes="v s:int"/>'])}</s:simpleType>
    <s:complexType name="c"${rarely(' mixed="true"')}>${group(2)}${some(1, attribute)}</s:complexType>
    <s:complexType name="d"><s:complexContent><s:${method} base="c">${rarely(group(1))}</s:${method}></s:complexContent></s:complexType>
    <s:element name="a" type="c" nillable="true"><s:${pick(["key", "unique"]).replace(/.+/, `$& name="u"><s:selector xpath="${pick([".//b", "*", "."])}"/><s:field xpath="${pick(["@k", ".", "*"])}"/></s:$&`)}></s:element>
    <s:element name="b" type="${pick(TYPES)}"${rarely(' substitutionGroup="a"')}${rarely(` fixed="${pick(VALUES)}"`)}/>
  </s:schema>`;
  const element = (name, depth) => {
    const attributes =
      some(1, () => ` k="${pick(VALUES)}"`) + rarely(` i:type="${pick(TYPES)}"`) + rarely(' i:nil="true"');
    const content =
      depth > 0 && below(3) ? some(3, () => element(pick(["a", "b", "e0", "e1"]), depth - 1)) : pick(VALUES);
    return `<${name} xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:s="http://www.w3.org/2001/XMLSchema"${attributes}>${content}</${name}>`;
  };
  return { schema, documents: Array.from({ length: 8 }, () => element(pick(["a", "b"]), 2)) };
}

/** Throws if a case shows a fault. Returns how many of its documents are valid, or null if its schema is refused. */
export function checkSchema({ schema: content, documents }) {
  const { value: schema } = attempt(() => compileSchema({ content }));
  if (schema === undefined) return null;
  return documents.filter((xml) => {
    const faults = [];
    const first = attempt(() => transformString(xml, [validate(schema)]));
    transformString(
      xml,
      checked([validate(schema, { onError: ({ code, message }) => faults.push(`${code} ${message}`) })]),
    );
    deepStrictEqual(first.error, faults.at(0));
    // What has been given its defaults must still be valid.
    if (!first.error) transformString(first.value, [validate(schema)]);
    return !first.error;
  }).length;
}
