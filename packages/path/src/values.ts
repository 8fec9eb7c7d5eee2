// XPath 1.0's rules for strings, numbers and booleans: sections 3.4 and 4.
import { byCodePoints } from "@xmlpipe/lexical";
import type { Comparison, Expression } from "./model";

export type Atom = string | number | boolean;

const NUMBER = /^[ \t\r\n]*-?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?[ \t\r\n]*$/;

export function toNumber(value: Atom): number {
  return typeof value === "string" && !NUMBER.test(value) ? NaN : Number(value);
}

export function toText(value: Atom): string {
  const text = String(value);
  // XPath has no exponents.
  if (typeof value !== "number" || !text.includes("e")) return text;
  return value.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 21 });
}

/** Whether it is a string literal that is no number, such as a date. XPath would find nothing less or greater than that. */
export const isWord = (operand: Expression): boolean =>
  operand.kind === "constant" && Number.isNaN(toNumber(operand.value));

/** With `asText`, the operators for less and greater go by code points. */
export function compare(operator: Comparison, left: Atom, right: Atom, asText: boolean): boolean {
  if (operator === "=" || operator === "!=") {
    let equal = left === right;
    if (typeof left === "boolean" || typeof right === "boolean") equal = Boolean(left) === Boolean(right);
    else if (typeof left !== typeof right) equal = toNumber(left) === toNumber(right);
    return equal === (operator === "=");
  }
  const [a, b] = asText ? [byCodePoints(toText(left), toText(right)), 0] : [toNumber(left), toNumber(right)];
  return operator === "<" ? a < b : operator === "<=" ? a <= b : operator === ">" ? a > b : a >= b;
}

/** The functions whose arguments are strings. */
export const ON_STRINGS: Readonly<Record<string, ((text: string, part: string) => Atom) | undefined>> = {
  contains: (text, part) => text.includes(part),
  "starts-with": (text, part) => text.startsWith(part),
  "ends-with": (text, part) => text.endsWith(part),
  "normalize-space": (text) => text.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, ""),
  "string-length": (text) => text.replace(/[\uDC00-\uDFFF]/g, "").length,
  string: (text) => text,
};

/** Whether a predicate may give a number, and so stand for a position. */
export const isPosition = (predicate: Expression): boolean =>
  predicate.kind === "constant" ||
  (predicate.kind === "call" && ["string-length", "number", "count", "last"].includes(predicate.name));
