import { shorten } from "@xmlpipe/core";
import { expandAttribute, LESS_THAN_IN_VALUE } from "../entities/attribute-value";
import type { Name } from "../tags/names";
import { Byte, skipPlainWords } from "./bytes";
import { characterOf, commonReference, lengthOf } from "./common-reference";
import type { Cursor } from "./cursor";
import { findName, isNameAt, missingName } from "./names";

/** What the functions here return in place of a position when the input ends first. */
export const CUT_SHORT = -1;

/** Beyond this many references, a value is built in the way that saves memory. */
const MAX_PIECES = 10_000;

const cutShort = (_incomplete: false): number => CUT_SHORT;

/** The attributes of a tag. Returns the position of the `>` or `/` after them. */
export function scanAttributes(cursor: Cursor, pos: number, element: Name): number {
  const { bytes } = cursor;
  for (let previous: Name | null = null; ;) {
    const before = pos;
    pos = bytes[pos] === Byte.Space && bytes[pos + 1] > Byte.Space ? pos + 1 : cursor.skipSpace(pos);
    if (bytes[pos] === Byte.Greater || bytes[pos] === Byte.Slash) return pos;
    if (pos === before) return cutShort(cursor.unexpected(pos, "white space, > or />"));

    let name: Name | null = element.attributeAfter(previous);
    if (name === null || !isNameAt(cursor, pos, name)) {
      name = findName(cursor, pos);
      if (name === null) return cutShort(missingName(cursor, pos, "an attribute's name, > or />"));
      element.learnAttribute(previous, name);
    }
    pos = scanAttribute(cursor, pos, name);
    if (pos === CUT_SHORT || bytes[pos] === Byte.Greater) return pos;
    previous = name;
  }
}

/** [41] Attribute, whose name is known. Returns the position after it. */
function scanAttribute(cursor: Cursor, pos: number, name: Name): number {
  const { bytes } = cursor;
  const location = cursor.location(pos);
  const nameStart = pos - cursor.shift;
  pos += name.byteLength;
  cursor.shift += name.shift;
  if (bytes[pos] === Byte.Equals && bytes[pos + 1] === Byte.Quote) pos++;
  else if ((pos = findQuote(cursor, pos, name)) === CUT_SHORT) return pos;

  const quote = bytes[pos];
  const end = skipPlainWords(cursor.view, pos + 1, quote);
  if (bytes[end] !== quote) return scanUnusualValue(cursor, pos, name, nameStart, location);
  cursor.elements.attributes.add(
    name,
    cursor.text.slice(pos + 1 - cursor.shift, end - cursor.shift),
    location,
  );
  return end + 1;
}

/** [25] Eq. Returns the position of the quote after it. */
function findQuote(cursor: Cursor, pos: number, name: Name): number {
  const { bytes } = cursor;
  pos = cursor.skipSpace(pos);
  if (bytes[pos] !== Byte.Equals) {
    return cutShort(cursor.unexpected(pos, `= and a value after ${shorten(name.qName)}`));
  }
  pos = cursor.skipSpace(pos + 1);
  if (bytes[pos] === Byte.Quote || bytes[pos] === Byte.Apostrophe) return pos;
  return cutShort(cursor.unexpected(pos, `the value of ${shorten(name.qName)} in quotes`));
}

/** [10] AttValue from its opening quote, where it has more than plain ASCII. */
function scanUnusualValue(
  cursor: Cursor,
  pos: number,
  name: Name,
  nameStart: number,
  location: number,
): number {
  const { bytes, text } = cursor;
  const quote = bytes[pos++];
  const valueStart = pos - cursor.shift;
  let start = valueStart;
  let joined = "";
  /** How many more references to replace here; below 0, the whole value is left to `expandAttribute`. */
  let budget = MAX_PIECES;
  for (;;) {
    pos = skipPlainWords(cursor.view, pos, quote);
    const byte = bytes[pos];
    if (byte === quote) break;
    if (byte === Byte.Less) {
      cursor.run.failUnlessRecovering("bad-markup", LESS_THAN_IN_VALUE, cursor.location(pos));
    }
    const reference = byte === Byte.Ampersand && --budget >= 0 ? commonReference(cursor, pos) : 0;
    if (reference !== 0) {
      joined += text.slice(start, pos - cursor.shift) + characterOf(reference);
      pos += lengthOf(reference);
      start = pos - cursor.shift;
      continue;
    }
    if (byte < Byte.Wide) budget = -1;
    const next = byte === Byte.Ampersand ? pos + 1 : cursor.skipUnusual(pos);
    if (next === pos) return cutShort(cursor.unexpected(pos, "the closing quote"));
    pos = next;
  }
  const end = pos - cursor.shift;
  const value =
    budget >= 0
      ? joined + text.slice(start, end)
      : expandAttribute(cursor.run, text.slice(nameStart, end), valueStart - nameStart, location);
  cursor.elements.attributes.add(name, value, location);
  return pos + 1;
}
