import { NO_DECLARATION, startsWithDeclaration } from "../encoding/declaration";
import type { InputDecoder } from "../encoding/input";
import type { PushParser } from "../push/push-parser";
import type { Fault } from "../run/hooks";
import type { Cursor } from "../scanner/cursor";
import { checkLength, cursorIndex, LEFT_OUT, moveTo } from "./cursor-helpers";

/** The declaration that starts at an index: empty if there is none, and null if more input is needed to tell. */
function declarationAt(cursor: Cursor, start: number): string | null {
  const { last, text } = cursor;
  const isThere = startsWithDeclaration(text.slice(start, start + 6));
  if (isThere !== true) return isThere === null && !last ? null : "";
  const end = text.indexOf(">", start) + 1;
  checkLength(cursor, end);
  return end === 0 ? null : text.slice(start, end);
}

const positionOf = (cursor: Cursor): { line: number; column: number } => ({
  line: cursor.line,
  column: cursorIndex(cursor) - cursor.lineStart + 1,
});

/** Ends the document, and starts the one at the cursor. Returns false if it needs more input. */
export function nextDocument(cursor: Cursor, parser: PushParser): boolean {
  const marked = cursor.text[cursorIndex(cursor)] === "\uFEFF";
  const start = cursorIndex(cursor) + (marked ? 1 : 0);
  const text = declarationAt(cursor, start);
  if (text === null) return false;
  const { input } = parser;
  cursor.receiver.endDocument();
  cursor.elements.restart();

  moveTo(cursor, start);
  // Without a declaration, the decoder has not paused here, so the new document keeps the encoding and the version.
  const same = { ...NO_DECLARATION, version: cursor.run.xml11 ? "1.1" : null };
  const declaration = text === "" ? same : input.redeclare(text, positionOf(cursor), true);
  moveTo(cursor, start + text.length);
  parser.startDocument(declaration, marked, input.encodingName);
  return true;
}

/**
 * Applies the encoding of an XML declaration that comes too late, and drops the declaration. Returns false if it needs
 * more input.
 */
export function readLateDeclaration(cursor: Cursor, input: InputDecoder, fault: Fault): boolean {
  const { run } = cursor;
  const text = declarationAt(cursor, cursorIndex(cursor));
  if (text === null) return false;
  // A change of version cannot be repaired, since the earlier text was read by the other version's rules.
  if (text === "" || (input.redeclare(text, positionOf(cursor), false).version === "1.1") !== run.xml11) {
    run.fail(fault.code, fault.reason, fault.where);
  }
  run.warnOfRepair(fault, LEFT_OUT);
  moveTo(cursor, cursorIndex(cursor) + text.length);
  run.tap?.leaveOut();
  return true;
}
