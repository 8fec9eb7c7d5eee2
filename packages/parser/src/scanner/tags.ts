import { ReceiverOptions } from "@xmlpipe/receiver";
import { CUT_SHORT, scanAttributes } from "./attributes";
import { Byte } from "./bytes";
import type { Cursor } from "./cursor";
import { findName, isNameAt, missingName, readName, skipText, startsWithName } from "./names";
import { supplyDtd } from "./supplied-dtd";

const { SELF_CLOSING } = ReceiverOptions;

/** [40] STag and [44] EmptyElemTag. */
export function scanStartTag(cursor: Cursor): boolean {
  const { bytes, elements } = cursor;
  const start = cursor.pos - cursor.shift;
  const location = cursor.location(cursor.pos);
  let pos = cursor.pos + 1;

  let element = elements.expected;
  if (element === null || !isNameAt(cursor, pos, element)) {
    element = findName(cursor, pos);
    if (element === null) return missingName(cursor, pos, "a name after <; write &lt; for a less-than sign");
    if (supplyDtd(elements, element.qName, location)) return scanStartTag(cursor);
    elements.learn(element);
  }
  if (cursor.subtrees !== null && element.skipPause-- <= 0 && cursor.subtrees.trySkip(element, location)) {
    return true;
  }
  if (cursor.run.recovers) cursor.run.recovery?.beforeTag(element, location);
  pos += element.byteLength;
  cursor.shift += element.shift;

  elements.attributes.reset();
  if (bytes[pos] !== Byte.Greater) pos = scanAttributes(cursor, pos, element);
  if (pos === CUT_SHORT) return false;
  const empty = bytes[pos] === Byte.Slash;
  if (empty && bytes[++pos] !== Byte.Greater) return cursor.unexpected(pos, "> after /");
  cursor.finishToken(start, pos + 1, location);

  elements.start(element, location, empty ? SELF_CLOSING : 0);
  if (empty) elements.end();
  return true;
}

/** [42] ETag. */
export function scanEndTag(cursor: Cursor): boolean {
  const { elements } = cursor;
  const pos = cursor.pos + 2;
  const open = elements.depth > elements.floor ? elements.open[elements.depth - 1] : null;
  if (
    open !== null &&
    startsWithName(cursor, pos, open) &&
    cursor.bytes[pos + open.byteLength] === Byte.Greater
  ) {
    cursor.pos = pos + open.byteLength + 1;
    cursor.shift += open.shift;
  } else if (!scanUnusualEndTag(cursor, pos)) {
    return false;
  }

  elements.end();
  return true;
}

function scanUnusualEndTag(cursor: Cursor, pos: number): boolean {
  const start = cursor.pos - cursor.shift;
  const location = cursor.location(cursor.pos);
  const qName = readName(cursor, pos);
  if (qName === null) return missingName(cursor, pos, "a name after </");
  cursor.elements.checkEndTag(qName, location);
  pos = cursor.skipSpace(skipText(cursor, pos, qName));
  if (cursor.bytes[pos] !== Byte.Greater) return cursor.unexpected(pos, "> to close the end tag");
  cursor.finishToken(start, pos + 1, location);
  return true;
}
