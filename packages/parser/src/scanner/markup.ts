import { ReceiverOptions } from "@xmlpipe/receiver";
import { readDoctype } from "../dtd/doctype";
import { normalizeLineEnds } from "../entities/external";
import { checkTarget } from "../run/instructions";
import { ALLOW_FRAGMENT } from "../run/run";
import { Byte, Class, CLASSES as TABLE } from "./bytes";
import type { Cursor } from "./cursor";
import { missingName, readName, skipText } from "./names";
import { mayEndCdata } from "./text";
import { TokenEnd } from "./token-end";

const CLASSES = TABLE;
const { CDATA_CONTINUES, CHECKED, USE_CDATA } = ReceiverOptions;

/** Skips to the next `stop` byte, the end of the input, or a forbidden character. */
function skipTo(cursor: Cursor, pos: number, stop: Byte): number {
  const { bytes } = cursor;
  for (;;) {
    let byte = bytes[pos];
    while ((CLASSES[byte] & Class.Markup) !== 0) byte = bytes[++pos];
    if (byte === stop) return pos;
    const next = byte >= Byte.Space && byte < Byte.Wide ? pos + 1 : cursor.skipUnusual(pos);
    if (next === pos) return pos;
    pos = next;
  }
}

/** Skips to the next two bytes that are `first` and `second`; else to what `skipTo` stops at. */
function skipToPair(cursor: Cursor, pos: number, first: Byte, second: Byte): number {
  const { bytes } = cursor;
  for (; ; pos++) {
    pos = skipTo(cursor, pos, first);
    if (bytes[pos] !== first || bytes[pos + 1] === second) return pos;
  }
}

/** The text from string index `start` to the byte that the scan has reached. */
function textUpTo(cursor: Cursor, start: number, pos: number): string {
  const text = cursor.text.slice(start, pos - cursor.shift);
  return cursor.origin === 0 ? normalizeLineEnds(text) : text;
}

/** Anything that starts with `<!`. */
export function scanBang(cursor: Cursor): boolean {
  const { pos, run, text } = cursor;
  const start = pos - cursor.shift;
  if (text.startsWith("<!--", start)) return scanComment(cursor);
  if (text.startsWith("<![CDATA[", start)) return scanCdataStart(cursor);
  if (text.startsWith("<!DOCTYPE", start)) return scanDoctype(cursor);
  const seen = text.slice(start, start + 9);
  if (seen.length < 9 && ["<!--", "<![CDATA[", "<!DOCTYPE"].some((word) => word.startsWith(seen))) {
    return false;
  }
  // Only HTML has a DOCTYPE in lower case.
  run.looksLikeHtml ||= /^<!(d|Do)/.test(seen) && !cursor.elements.sawRoot;
  return run.failUnlessRecovering(
    "bad-markup",
    "expected <!--, <![CDATA[ or <!DOCTYPE",
    cursor.location(pos),
  );
}

/** [15] Comment. */
function scanComment(cursor: Cursor): boolean {
  const { bytes } = cursor;
  const start = cursor.pos - cursor.shift;
  const location = cursor.location(cursor.pos);
  const pos = skipToPair(cursor, cursor.pos + 4, Byte.Dash, Byte.Dash);
  if (bytes[pos] !== Byte.Dash) return cursor.unexpected(pos, "-->");
  if (pos + 2 >= cursor.end) return false;
  if (bytes[pos + 2] !== Byte.Greater) {
    cursor.run.failUnlessRecovering("bad-markup", "a comment may not have -- in it", cursor.location(pos));
  }
  cursor.finishToken(start, pos + 3, location);
  cursor.receiver.comment(textUpTo(cursor, start + 4, pos), location, CHECKED);
  return true;
}

/** [16] PI. */
export function scanInstruction(cursor: Cursor): boolean {
  const { bytes } = cursor;
  const start = cursor.pos - cursor.shift;
  const location = cursor.location(cursor.pos);
  const target = readName(cursor, cursor.pos + 2);
  if (target === null) return missingName(cursor, cursor.pos + 2, "a name after <?");
  if (target === "xml") cursor.elements.checkDeclaration(location);
  checkTarget(cursor.run, target, location);
  const targetEnd = skipText(cursor, cursor.pos + 2, target);
  let pos = cursor.skipSpace(targetEnd);
  if (pos === targetEnd && !(bytes[pos] === Byte.Question && bytes[pos + 1] === Byte.Greater)) {
    return cursor.unexpected(
      bytes[pos] === Byte.Question ? pos + 1 : pos,
      "white space or ?> after the target",
    );
  }
  const dataStart = pos - cursor.shift;
  pos = skipToPair(cursor, pos, Byte.Question, Byte.Greater);
  if (bytes[pos] !== Byte.Question) return cursor.unexpected(pos, "?>");
  cursor.finishToken(start, pos + 2, location);
  cursor.receiver.processingInstruction(target, textUpTo(cursor, dataStart, pos), location, CHECKED);
  return true;
}

/** [19] CDStart. */
function scanCdataStart(cursor: Cursor): boolean {
  const { run } = cursor;
  cursor.cdataAt = cursor.location(cursor.pos);
  if (cursor.elements.depth === 0 && !run.fragment) {
    run.failUnlessRecovering(
      "text-outside-root",
      "there is a CDATA section outside the root element",
      cursor.cdataAt,
      ALLOW_FRAGMENT,
    );
  }
  cursor.pos += "<![CDATA[".length;
  cursor.inCdata = true;
  return true;
}

/** [20] CData and [21] CDEnd. Sends what there is, and returns whether the section has ended. */
export function scanCdata(cursor: Cursor): boolean {
  const { bytes } = cursor;
  const start = cursor.pos - cursor.shift;
  const location = cursor.cdataAt || cursor.location(cursor.pos);
  let pos = skipTo(cursor, cursor.pos, Byte.CloseBracket);
  while (bytes[pos] === Byte.CloseBracket && !mayEndCdata(cursor, pos)) {
    pos = skipTo(cursor, pos + 1, Byte.CloseBracket);
  }
  const atBracket = bytes[pos] === Byte.CloseBracket;
  const ends = atBracket && pos + 2 < cursor.end;
  const text = textUpTo(cursor, start, pos);
  cursor.pos = ends ? pos + 3 : pos;
  cursor.inCdata = !ends;
  if (ends || text !== "") {
    cursor.cdataAt = 0;
    cursor.receiver.characters(text, location, ends ? USE_CDATA : USE_CDATA | CDATA_CONTINUES);
  }
  return atBracket ? ends : cursor.unexpected(pos, "]]>");
}

/** [28] doctypedecl: only finds its end, and leaves the reading to the code that saxes uses too. */
function scanDoctype(cursor: Cursor): boolean {
  const { run, pos } = cursor;
  const start = pos - cursor.shift;
  const location = cursor.location(pos);
  cursor.elements.checkDoctype(location);
  const token = new TokenEnd();
  if (!token.find(cursor.bytes, pos, cursor.end) && !cursor.last) return false;
  const source = cursor.text.slice(start, start + token.characters);
  if (source.length > run.limits.maxTokenLength) run.failTokenTooLong(location);
  const end = pos + token.bytes;
  for (let at = pos; at < end;) at = Math.max(at + 1, cursor.skipUnusual(at));
  cursor.pos = end;
  readDoctype(run, source, location);
  return true;
}
