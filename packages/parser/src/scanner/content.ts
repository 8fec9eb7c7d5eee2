import { Byte } from "./bytes";
import type { Cursor } from "./cursor";
import { scanBang, scanCdata, scanInstruction } from "./markup";
import { scanEndTag, scanStartTag } from "./tags";
import { scanText, skipOuterText } from "./text";

/** [43] content: scans until the input runs out, or up to an entity reference, which it leaves in the cursor. */
export function scanContent(cursor: Cursor): void {
  const { bytes, elements, end, run } = cursor;
  if (cursor.inCdata && !scanCdata(cursor)) return;
  while (cursor.pos < end) {
    const { pos } = cursor;
    if (bytes[pos] !== Byte.Less) {
      if (!(elements.depth > 0 || run.fragment ? scanText(cursor) : skipOuterText(cursor))) return;
      continue;
    }
    const { shift, line, lineStart } = cursor;
    const { expandedLength } = run;
    const kind = bytes[pos + 1];
    let whole;
    if (kind === Byte.Slash) whole = scanEndTag(cursor);
    else if (kind === Byte.Bang) whole = scanBang(cursor);
    else if (kind === Byte.Question) whole = scanInstruction(cursor);
    else whole = scanStartTag(cursor);
    if (!whole) {
      cursor.shift = shift;
      cursor.line = line;
      cursor.lineStart = lineStart;
      run.expandedLength = expandedLength;
      return;
    }
    if (cursor.inCdata && !scanCdata(cursor)) return;
  }
}

/** `scanContent`, with recovery if the run has it. */
export function scanWithRecovery(cursor: Cursor): void {
  const { recovery } = cursor.run;
  if (recovery === null) scanContent(cursor);
  else recovery.scan(cursor);
}

/** The location of the end of the cursor's input. */
export function endLocation(cursor: Cursor): number {
  const location = cursor.location(cursor.pos);
  if (cursor.pos === cursor.end || cursor.run.inInternalEntity) return location;
  return cursor.run.locationAfter(location, cursor.text.slice(cursor.pos - cursor.shift));
}

const TOKENS = [
  ["<!--", "a comment"],
  ["<?", "a processing instruction"],
  ["</", "an end tag"],
  ["<", "a tag"],
  ["&", "a reference"],
];

/** At the end of all input, throws if a token is unfinished. */
export function checkComplete(cursor: Cursor): void {
  if (cursor.inCdata) cursor.elements.failTruncated("a CDATA section", endLocation(cursor));
  if (cursor.pos === cursor.end) return;
  const token =
    TOKENS.find(([start]) => cursor.text.startsWith(start, cursor.pos - cursor.shift))?.[1] ?? "text";
  const line = cursor.run.locations.getLineNumber(cursor.location(cursor.pos));
  cursor.elements.failTruncated(`${token} that starts on line ${line}`, endLocation(cursor));
}
