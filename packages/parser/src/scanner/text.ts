import { isChar } from "@xmlpipe/core";
import { ReceiverOptions } from "@xmlpipe/receiver";
import { findEntity } from "../entities/entities";
import { referencedCharacter, referencedTextProperties, referenceEnd } from "../entities/references";
import { ALLOW_FRAGMENT } from "../run/run";
import { Byte, skipPlainWords, skipSpaces } from "./bytes";
import { characterOf, commonReference, isSpaceReference, lengthOf } from "./common-reference";
import type { Cursor } from "./cursor";
import { skipText } from "./names";

const { WHITESPACE } = ReceiverOptions;

/** A line feed with each usual indentation. Most text in data files is one of these, and needs no new string. */
const INDENTS = Array.from({ length: 64 }, (_, spaces) => "\n".padEnd(spaces + 1));

/** [14] CharData, with the references in it. Returns false if it can go no further for now. */
export function scanText(cursor: Cursor): boolean {
  const { bytes } = cursor;
  let { pos } = cursor;
  const location = cursor.location(pos);
  if (bytes[pos] === Byte.Return && cursor.origin === 0 && bytes[pos + 1] === Byte.LineFeed) pos++;
  const start = pos - cursor.shift;
  if (bytes[pos] === Byte.LineFeed) {
    const lineStart = ++pos;
    cursor.newLine(pos);
    pos = skipSpaces(cursor.view, pos);
    if (bytes[pos] === Byte.Less && pos - lineStart < INDENTS.length) {
      cursor.pos = pos;
      cursor.receiver.characters(INDENTS[pos - lineStart], location, WHITESPACE);
      return true;
    }
  }
  for (;;) {
    pos = skipPlainWords(cursor.view, pos, Byte.CloseBracket);
    const byte = bytes[pos];
    if (byte === Byte.Less) break;
    if (byte === Byte.LineFeed) {
      cursor.newLine(++pos);
      continue;
    }
    const next = byte >= Byte.Wide ? cursor.skipWide(pos) : byte === Byte.Tab ? pos + 1 : pos;
    if (next === pos) return scanUnusualText(cursor, start, pos, location);
    pos = next;
  }
  cursor.pos = pos;
  cursor.receiver.characters(cursor.text.slice(start, pos - cursor.shift), location, 0);
  return true;
}

/** Continues from `pos` in text that is more than a slice of the input. The text before any error is sent first. */
function scanUnusualText(cursor: Cursor, start: number, pos: number, location: number): boolean {
  const { bytes, text } = cursor;
  let joined = "";
  let hasSpaceReference = false;
  for (;;) {
    pos = skipPlainWords(cursor.view, pos, Byte.CloseBracket);
    const byte = bytes[pos];
    let next: number;
    if (byte === Byte.Ampersand) {
      const reference = commonReference(cursor, pos);
      if (reference === 0) break;
      joined += text.slice(start, pos - cursor.shift) + characterOf(reference);
      hasSpaceReference ||= isSpaceReference(reference);
      next = pos + lengthOf(reference);
      start = next - cursor.shift;
    } else if (byte === Byte.Return && cursor.origin === 0) {
      joined += text.slice(start, pos - cursor.shift) + (bytes[pos + 1] === Byte.LineFeed ? "" : "\n");
      next = cursor.skipUnusual(pos);
      start = next - cursor.shift;
    } else if (byte === Byte.CloseBracket) {
      next = mayEndCdata(cursor, pos) ? pos : pos + 1;
    } else {
      next = byte === Byte.Less ? pos : cursor.skipUnusual(pos);
    }
    if (next === pos) break;
    pos = next;
  }
  joined += text.slice(start, pos - cursor.shift);
  cursor.pos = pos;
  if (joined === "") return scanObstacle(cursor, pos, location);
  cursor.receiver.characters(joined, location, hasSpaceReference ? referencedTextProperties(joined) : 0);
  return true;
}

/** Whether the `]` at `pos` starts `]]>`, or may yet turn out to. */
export function mayEndCdata({ bytes, end, last }: Cursor, pos: number): boolean {
  if (pos + 1 >= end) return !last;
  if (bytes[pos + 1] !== Byte.CloseBracket) return false;
  return pos + 2 >= end ? !last : bytes[pos + 2] === Byte.Greater;
}

/** Handles whatever ended the text: an uncommon reference, an error, or the end of the input. */
function scanObstacle(cursor: Cursor, pos: number, location: number): boolean {
  const { bytes, run, text } = cursor;
  if (bytes[pos] === Byte.CloseBracket) {
    if (pos + 2 >= cursor.end) return false;
    run.failUnlessRecovering("bad-markup", "text may not have ]]> in it; write ]]&gt;", location);
  }
  if (bytes[pos] !== Byte.Ampersand) return cursor.unexpected(pos, "text");
  const start = pos - cursor.shift;
  const end = referenceEnd(run, text, start, false, location);
  if (end < 0) return false;
  const body = text.slice(start + 1, end);
  const character = referencedCharacter(run, body, location);
  // Check the entity now, since recovery needs the cursor to be still at the reference when an error is thrown.
  if (character === null && run.recovers) findEntity(run, body, false, location);
  cursor.finishToken(start, skipText(cursor, pos + 1, body) + 1, location);
  if (character !== null) {
    cursor.receiver.characters(character, location, referencedTextProperties(character));
    return true;
  }
  cursor.reference = body;
  cursor.referenceAt = location;
  return false;
}

/** Outside the root element, where only white space may stand and is not reported. */
export function skipOuterText(cursor: Cursor): boolean {
  const { bytes, run } = cursor;
  const pos = (cursor.pos = cursor.skipSpace(cursor.pos));
  if (pos >= cursor.end || bytes[pos] === Byte.Less) return true;
  const code = cursor.text.codePointAt(pos - cursor.shift) ?? 0;
  const location = cursor.location(pos);
  if (!isChar(code, false)) run.failCharacter(code, location);
  if (!cursor.elements.sawRoot && "{[".includes(String.fromCodePoint(code))) {
    run.fail("not-xml", "this looks like JSON, not XML", location);
  }
  if (code === 0xfeff && cursor.elements.sawRoot) {
    run.failSecondDocument(
      "text-outside-root",
      "there is a byte order mark after the root element",
      location,
    );
  }
  const what = code === 0xfeff ? "a byte order mark that is not first in the file" : "text";
  return run.failUnlessRecovering(
    "text-outside-root",
    `there is ${what} outside the root element`,
    location,
    ALLOW_FRAGMENT,
  );
}
