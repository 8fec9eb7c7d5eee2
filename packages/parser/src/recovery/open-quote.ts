import { nameEnd, shorten } from "@xmlpipe/core";
import { type Fault, locationOf } from "../run/hooks";
import type { Cursor } from "../scanner/cursor";
import { afterSpace, cursorLocation } from "./cursor-helpers";

/** A value longer than this may count as unclosed without waiting for its closing quote. */
const LONGEST_VALUE = 2 ** 20;

/**
 * Finds the end of the value whose opening quote is at `start`. An unclosed value seems to end at the opening quote of
 * a later one, as in `<a x="1 y="2">`. It is then cut at the first thing that looks like the tag's end or like the next
 * attribute.
 */
export function quotedValue(
  { last, text }: Cursor,
  start: number,
): { end: number; isUnclosed: boolean } | "wait" {
  const close = text.indexOf(text[start], start + 1);
  const isFar = (close < 0 ? text.length : close) - start > LONGEST_VALUE;
  const value = text.slice(start + 1, isFar || close < 0 ? start + LONGEST_VALUE : close);
  const hasMarkup = /^[^>]*>[^<]*</.test(value);
  let isUnclosed = hasMarkup && (isFar || (close < 0 ? last : value.trimEnd().endsWith("=")));
  if (!isUnclosed && close < 0) return "wait";
  if (!isUnclosed && !/[ \t\r\n>/]/.test(text.charAt(close + 1))) {
    // Only the next attribute may follow a closing quote without a space.
    const name = nameEnd(text, close + 1);
    const equals = afterSpace(text, name);
    if (equals >= text.length) return "wait";
    isUnclosed = name === close + 1 || text[equals] !== "=";
  }
  const cut = isUnclosed ? value.search(/\/?>|(?<![ \t\r\n])[ \t\r\n]+[^\s=>]+[ \t\r\n]*=[ \t\r\n]*$/) : -1;
  return cut < 0 ? { end: close + 1, isUnclosed: false } : { end: start + 1 + cut, isUnclosed };
}

/**
 * Warns of an unclosed value that ends at the cursor. If the strict parser failed further on, the warning has that
 * error's code and location.
 */
export function warnOfOpenQuote(cursor: Cursor, qName: string, fault: Fault): void {
  const { locations } = cursor.run;
  const end = cursorLocation(cursor);
  const stop = locationOf(fault.where);
  const distance =
    locations.getLineNumber(stop) - locations.getLineNumber(end) ||
    locations.getColumnNumber(stop) - locations.getColumnNumber(end);
  const reason = `the value of ${shorten(qName)} lacks its closing quote`;
  const cause =
    distance > 0
      ? { ...fault, reason, remedies: [] }
      : { code: "bad-markup", reason, where: end, remedies: [] };
  cursor.run.warnOfRepair(
    cause,
    `it ends at ${locations.getLineNumber(end)}:${locations.getColumnNumber(end)}`,
  );
}
