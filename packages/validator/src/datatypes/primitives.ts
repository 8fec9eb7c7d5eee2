import { isNCName, splitName } from "@xmlpipe/core";
import { compareMoments, DATE_FORMS, momentKey, momentParser } from "./dates";
import { compareDecimals, order, parseDecimal } from "./decimal";
import { compareDurations, parseDuration } from "./duration";

/** The namespaces in scope where a value stands. */
export interface Scope {
  /** The URI of a prefix; empty if it has none. */
  resolve(prefix: string): string;
}

/** One of the nineteen kinds of value that all simple types are made of. */
export interface Primitive<Data = unknown> {
  readonly name: string;
  /** What a message says was expected. */
  readonly expected: string;
  parse(text: string, scope: Scope): Data | undefined;
  /** The same for equal values. */
  key(data: Data): string;
  /** NaN for two values that have no order. */
  compare?(a: Data, b: Data): number;
  /** What the facets on length measure; null if they always hold. */
  length?(data: Data): number | null;
}

/** `{uri}localName`. */
export const clarkName = (uri: string, localName: string): string =>
  uri === "" ? localName : `{${uri}}${localName}`;

const same = (text: string): string => text;

function codePoints(text: string): number {
  let { length } = text;
  for (let i = 0; i < text.length; i++) if ((text.charCodeAt(i) & 0xfc00) === 0xdc00) length--;
  return length;
}

const FLOAT = /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|-?INF|NaN)$/;

/** The number that was written, which for a `float` is not rounded to 32 bits. */
export const parseXsdFloat = (text: string): number => Number(text.replace("INF", "Infinity"));

const float = (name: string, round: (value: number) => number): Primitive<number> => ({
  name,
  expected: "a number such as 1.5, 2E-3 or INF",
  parse: (text) => (FLOAT.test(text) ? round(parseXsdFloat(text)) : undefined),
  key: String,
  compare: (a, b) => (Number.isNaN(a) === Number.isNaN(b) ? order(a, b) : NaN),
});

const qName = (name: string): Primitive<string> => ({
  name,
  expected: "a name whose prefix, if it has one, is declared",
  parse(text, scope) {
    const [prefix, localName] = splitName(text);
    const uri = scope.resolve(prefix);
    return isNCName(localName) && (prefix === "" || uri !== "") ? clarkName(uri, localName) : undefined;
  },
  key: same,
  length: () => null,
});

function parseBase64(text: string): string | undefined {
  const digits = text.replaceAll(" ", "");
  const isSound =
    digits.length % 4 === 0 &&
    !/[^A-Za-z0-9+/]/.test(digits.slice(0, -4)) &&
    /^(?:|[A-Za-z0-9+/]{4}|[A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=|[A-Za-z0-9+/][AQgw]==)$/.test(
      digits.slice(-4),
    );
  return isSound ? digits : undefined;
}

/** Characters that a URI lacks are taken as escaped, so little can be wrong: an escape, the scheme, or a second #. */
function isUri(text: string): boolean {
  if (text.includes("%") && /%(?![\da-f]{2})/i.test(text)) return false;
  return (
    text.indexOf("#") === text.lastIndexOf("#") &&
    /^(?:[a-z][a-z\d+.-]*:[^#]|[^:/?#]*(?:[/?#]|$))/i.test(text)
  );
}

const BOOLEANS = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

const define = <Data>(primitive: Primitive<Data>): Primitive => primitive;

/** The primitives, `string` first. */
export const PRIMITIVES: readonly Primitive[] = [
  define({ name: "string", expected: "text", parse: same, key: same, length: codePoints }),
  define({
    name: "boolean",
    expected: "true, false, 1 or 0",
    parse: (text) => BOOLEANS.get(text),
    key: String,
  }),
  define({
    name: "decimal",
    expected: "a decimal number such as -1.5",
    parse: parseDecimal,
    key: ({ sign, whole, fraction }) => `${sign} ${whole}.${fraction}`,
    compare: compareDecimals,
  }),
  float("float", Math.fround),
  float("double", Number),
  define({
    name: "duration",
    expected: "a duration such as P1DT12H",
    parse: parseDuration,
    key: ({ months, seconds, scale }) => `${months} ${seconds} ${scale}`,
    compare: compareDurations,
  }),
  ...Object.entries(DATE_FORMS).map(([name, [form, expected]]) =>
    define({ name, expected, parse: momentParser(form), key: momentKey, compare: compareMoments }),
  ),
  define({
    name: "hexBinary",
    expected: "pairs of hexadecimal digits",
    parse: (text) => (text.length % 2 === 0 && !/[^\da-f]/i.test(text) ? text : undefined),
    key: (text) => text.toUpperCase(),
    length: ({ length }) => length / 2,
  }),
  define({
    name: "base64Binary",
    expected: "Base64",
    parse: parseBase64,
    key: same,
    length: (text) => {
      const padding = text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0;
      return (text.length / 4) * 3 - padding;
    },
  }),
  define({
    name: "anyURI",
    expected: "a URI",
    parse: (text) => (isUri(text) ? text : undefined),
    key: same,
    length: codePoints,
  }),
  qName("QName"),
  qName("NOTATION"),
];
