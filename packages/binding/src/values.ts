// Converts the values of simple types from text to JavaScript, and back.
import { detach } from "@xmlpipe/core";
import { parseXsdFloat, normalize, type Scope, type SimpleType } from "@xmlpipe/validator";

/** What an atomic type's values are in JavaScript. A name is `{uri}name`, or just `name` in no namespace. */
export function kindOf({ form, primitive }: SimpleType): "boolean" | "float" | "integer" | "name" | "text" {
  switch (primitive?.name) {
    case "boolean":
      return "boolean";
    case "float":
    case "double":
      return "float";
    case "decimal":
      return form === null ? "text" : "integer";
    case "QName":
    case "NOTATION":
      return "name";
    default:
      return "text";
  }
}

const isValidText = (type: SimpleType, text: string, scope: Scope): boolean =>
  typeof type.read(text, scope) !== "string";

/** The value of a text that is valid. */
export function readValue(type: SimpleType, raw: string, scope: Scope): unknown {
  const { item, members, primitive } = type;
  const member = members?.find((each) => isValidText(each, raw, scope));
  if (member !== undefined) return readValue(member, raw, scope);
  const text = normalize(raw, type.whitespace);
  if (item !== null) return text === "" ? [] : text.split(" ").map((word) => readValue(item, word, scope));
  const kind = kindOf(type);
  if (kind === "boolean") return text === "true" || text === "1";
  if (kind === "float") return parseXsdFloat(text);
  // Adding 0 turns -0 into 0.
  if (kind === "integer" && Number.isSafeInteger(Number(text))) return Number(text) + 0;
  return detach(kind === "name" ? ((primitive?.parse(text, scope) as string | undefined) ?? text) : text);
}

/** The value of a text, or the text itself if it is not valid. */
export const readValueOrText = (type: SimpleType, raw: string, scope: Scope): unknown =>
  isValidText(type, raw, scope) ? readValue(type, raw, scope) : detach(raw);

/** The namespaces of a document that is being written. */
export interface Spelling extends Scope {
  /** A name with the prefix that its namespace has, or gets now. */
  spell(uri: string, localName: string): string;
}

/**
 * Puts a decimal point after `point` digits, padding with zeros: "15" gives "0.015" for -1, "1.5" for 1 and "150" for
 * 3.
 */
function withPoint(digits: string, point: number): string {
  if (point <= 0) return `0.${"0".repeat(-point)}${digits}`;
  return digits.slice(0, point).padEnd(point, "0") + (digits.length > point ? `.${digits.slice(point)}` : "");
}

const MOST_ZEROS = 20;

/** A numeral, and the same with a sign or with zeros at either end. */
function* padded(sign: string, numeral: string): Iterable<string> {
  for (let zeros = ""; zeros.length <= MOST_ZEROS; zeros += "0") {
    for (const start of sign === "" ? ["", "+"] : [sign]) {
      yield start + zeros + numeral;
      yield `${start}${numeral}${numeral.includes(".") ? "" : "."}${zeros}`;
    }
  }
}

/**
 * The ways to write a number, the usual one first. A pattern may require another, such as `007`, `1.50` or `15E-01`.
 */
function* numberSpellings(number: number, isFloat: boolean): Iterable<string> {
  const sign = number < 0 || (isFloat && Object.is(number, -0)) ? "-" : "";
  if (isFloat || !Number.isFinite(number)) yield sign + String(Math.abs(number)).replace("Infinity", "INF");
  if (!Number.isFinite(number)) return;
  const [digits, power] = Math.abs(number).toExponential().replace(".", "").split("e");
  yield* padded(sign, withPoint(digits, Number(power) + 1));
  for (let point = 0; isFloat && point <= MOST_ZEROS; point++) {
    const exponent = Number(power) + 1 - point;
    for (const width of [1, 2, 3]) {
      const end = `E${exponent < 0 ? "-" : ""}${String(Math.abs(exponent)).padStart(width, "0")}`;
      for (const start of padded(sign, withPoint(digits, point))) yield start + end;
    }
  }
}

/**
 * The texts that a value may be written as; none if the value's JavaScript type cannot be written as this schema type.
 */
function* spellings(type: SimpleType, value: unknown, names: Spelling): Iterable<string> {
  const { item, members, primitive } = type;
  if (members !== null) {
    for (const member of members) yield* spellings(member, value, names);
  } else if (item !== null && Array.isArray(value)) {
    const words = value.map((each) => writeValue(item, each, names));
    // White space in an item would split it into two items.
    if (words.every((word) => word !== null && /^[^ \t\r\n]+$/.test(word))) yield words.join(" ");
  } else if (typeof value === "boolean") yield* [String(value), value ? "1" : "0"];
  else if (typeof value === "number") {
    // As a string, NaN or Infinity is surely a mistake. An unsafe integer, such as an account number, has lost digits.
    const isDoubtful = primitive?.name === "string" && !(Math.abs(value) <= Number.MAX_SAFE_INTEGER);
    if (!isDoubtful) yield* numberSpellings(value, kindOf(type) === "float");
  } else if (typeof value === "bigint") yield String(value);
  else if (typeof value === "string") {
    const [, uri = "", localName] = /^(?:\{([^]*)\})?([^]*)$/.exec(value) as (string | undefined)[];
    yield kindOf(type) === "name" ? names.spell(uri, localName ?? "") : value;
  } else if (primitive?.name === "dateTime" && value instanceof Date && !Number.isNaN(value.getTime())) {
    yield value.toISOString();
  }
}

/** Whether two simple values are equal. */
export const isSame = (a: unknown, b: unknown): boolean =>
  Array.isArray(a) && Array.isArray(b)
    ? a.length === b.length && a.every((each, i) => isSame(each, b[i]))
    : Object.is(a, b);

/**
 * The text for a value, or null if it cannot be written. The text may still be invalid; the validator reports that
 * later.
 */
export function writeValue(type: SimpleType, value: unknown, names: Spelling): string | null {
  const hasChoice = type.members !== null || type.patterns.length > 0;
  let usual: string | null = null;
  for (const text of spellings(type, value, names)) {
    if (!hasChoice || (isValidText(type, text, names) && isSame(readValue(type, text, names), value))) {
      return text;
    }
    usual ??= text;
  }
  return usual;
}
