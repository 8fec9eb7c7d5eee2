// XPath 1.0's rules for strings, numbers and booleans: sections 3.4 and 4.
import { byCodePoints } from "@xmlpipe/core";
import type { Atom, Comparison, Expression } from "./model";
import { type PathOptions } from "./options";

const NUMBER = /^[ \t\r\n]*-?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?[ \t\r\n]*$/;

/** Converts a value to a number. */
export type ToNumber = (value: Atom) => number;

const toNumber: ToNumber = (value) =>
  typeof value === "string" && !NUMBER.test(value) ? NaN : Number(value);
const toStrictNumber: ToNumber = (value) =>
  typeof value === "string" && /e/i.test(value) ? NaN : toNumber(value);

/** The conversion for some options. XPath 1.0 has no exponents, but real files do, so by default `1.0E7` is a number. */
export const numberRuleOf = ({ strictPaths }: PathOptions): ToNumber =>
  strictPaths === true ? toStrictNumber : toNumber;

/** Whether a value is a number, or the text of one. */
export const isNumeric = (value: Atom): boolean =>
  typeof value === "number" || (typeof value === "string" && NUMBER.test(value));

/** The significant digits of a numeral: "105" for "0.01050e3". */
const digitsOf = (numeral: string): string =>
  /[1-9](?:\d*[1-9])?/.exec(numeral.replace(/[eE].*|\./g, ""))?.[0] ?? "";

/** Whether a text is a number with more digits than a double holds. Up to 15 digits always fit. */
export const hasTooManyDigits = (text: string): boolean =>
  text.length > 15 && NUMBER.test(text) && digitsOf(text) !== digitsOf(Number(text).toExponential());

export function toText(value: Atom): string {
  const text = String(value);
  // XPath has no exponents.
  if (typeof value !== "number" || !text.includes("e")) return text;
  return value.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 21 });
}

/**
 * Whether an operand is a string literal or variable that is not a number, such as a date. In XPath 1.0, `<` and `>`
 * would always be false for it, so it is compared as text.
 */
export const isWord = ({ kind }: Expression, value: unknown): boolean =>
  (kind === "constant" || kind === "variable") && typeof value === "string" && !NUMBER.test(value);

/** Compares two values. With `asText`, `<`, `<=`, `>` and `>=` compare by code points, not as numbers. */
export function compare(
  operator: Comparison,
  left: Atom,
  right: Atom,
  asText: boolean,
  numberOf: ToNumber,
): boolean {
  if (operator === "=" || operator === "!=") {
    let equal = left === right;
    if (typeof left === "boolean" || typeof right === "boolean") equal = Boolean(left) === Boolean(right);
    else if (typeof left !== typeof right) equal = numberOf(left) === numberOf(right);
    return equal === (operator === "=");
  }
  const a = asText ? byCodePoints(toText(left), toText(right)) : numberOf(left);
  const b = asText ? 0 : numberOf(right);
  return operator === "<" ? a < b : operator === "<=" ? a <= b : operator === ">" ? a > b : a >= b;
}
