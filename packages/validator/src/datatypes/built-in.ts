import { isName, isNCName, tokenEnd } from "@xmlpipe/core";
import { parseDecimal } from "./decimal";
import { PRIMITIVES } from "./primitives";
import { type Bound, SimpleType } from "./simple-type";

export const XSD = "http://www.w3.org/2001/XMLSchema";

const types = new Map<string, SimpleType>();

/** The built-in simple types, by local name. */
export const BUILT_IN: ReadonlyMap<string, SimpleType> = types;

/** A built-in type that is known to exist. */
export const builtIn = (name: string): SimpleType => types.get(name) as SimpleType;

function define(localName: string, base: string | null, changes: Partial<SimpleType> = {}): void {
  const type = base === null ? new SimpleType() : builtIn(base).derive();
  types.set(localName, Object.assign(type, changes, { name: { uri: XSD, localName } }));
}

define("anySimpleType", null);
for (const primitive of PRIMITIVES) {
  const { name } = primitive;
  define(name, "anySimpleType", {
    primitive,
    whitespace: name === "string" ? "preserve" : "collapse",
    role: name === "NOTATION" ? name : null,
  });
}

const isLanguage = (text: string): boolean =>
  /^[a-z]+(-|$)/i.test(text) && text.split("-").every((part) => /^[a-z\d]{1,8}$/i.test(part));

define("normalizedString", "string", { whitespace: "replace" });
define("token", "normalizedString", { whitespace: "collapse" });
define("language", "token", { form: { test: isLanguage, expected: "a language such as en or pt-BR" } });
define("NMTOKEN", "token", {
  form: {
    test: (text) => text !== "" && tokenEnd(text, 0) === text.length,
    expected: "one word of letters, digits and . - _ :",
  },
});
define("Name", "token", { form: { test: isName, expected: "a name" } });
define("NCName", "Name", { form: { test: isNCName, expected: "a name without a colon" } });
for (const role of ["ID", "IDREF", "ENTITY"] as const) define(role, "NCName", { role });
for (const [name, item] of [
  ["NMTOKENS", "NMTOKEN"],
  ["IDREFS", "IDREF"],
  ["ENTITIES", "ENTITY"],
]) {
  define(name, "anySimpleType", { item: builtIn(item), whitespace: "collapse", counts: { minLength: 1 } });
}

define("integer", "decimal", {
  form: { test: (text) => /^[+-]?\d+$/.test(text), expected: "a whole number" },
  counts: { fractionDigits: 0 },
  fixed: new Set(["fractionDigits"]),
});

function defineRange(name: string, base: string, min: bigint | null, max: bigint | null): void {
  const bound = (value: bigint): Bound => ({ text: String(value), data: parseDecimal(String(value)) });
  define(name, base, {
    bounds: [
      ...(min === null ? [] : [["minInclusive", bound(min)] as const]),
      ...(max === null ? [] : [["maxInclusive", bound(max)] as const]),
    ],
  });
}

defineRange("nonPositiveInteger", "integer", null, 0n);
defineRange("negativeInteger", "nonPositiveInteger", null, -1n);
defineRange("nonNegativeInteger", "integer", 0n, null);
defineRange("positiveInteger", "nonNegativeInteger", 1n, null);
["Long", "Int", "Short", "Byte"].forEach((name, i, names) => {
  const half = 2n ** BigInt((64 >> i) - 1);
  defineRange(name.toLowerCase(), i === 0 ? "integer" : names[i - 1].toLowerCase(), -half, half - 1n);
  defineRange(
    `unsigned${name}`,
    i === 0 ? "nonNegativeInteger" : `unsigned${names[i - 1]}`,
    0n,
    2n * half - 1n,
  );
});
