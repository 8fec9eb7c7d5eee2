import { utf8Length } from "@xmlpipe/core";
import type { Cursor } from "../scanner/cursor";

/** The index of the cursor in its text. */
export const cursorIndex = (cursor: Cursor): number => cursor.pos - cursor.shift;

/** The location of the cursor. */
export const cursorLocation = (cursor: Cursor): number => cursor.location(cursor.pos);

/** Moves the cursor on to an index in its text. */
export function moveTo(cursor: Cursor, index: number): void {
  const { text } = cursor;
  const from = cursorIndex(cursor);
  const length = utf8Length(text.slice(from, index));
  cursor.pos += length;
  cursor.shift += length - (index - from);
  for (let i = from; i < index; i++) {
    if (text[i] !== "\n" && (text[i] !== "\r" || text[i + 1] === "\n")) continue;
    cursor.line++;
    cursor.lineStart = i + 1;
  }
}

/** Makes output that preserves the input write `text` in place of the `length` characters before the cursor. */
export function patchCopy({ run }: Cursor, length: number, text: string): void {
  if (run.openEntities.length > 0) run.tap?.leaveOut();
  else run.tap?.replace(run.offset - length, run.offset, text);
}

/** Throws if the token from the cursor to `end` is longer than `maxTokenLength`. */
export function checkLength(cursor: Cursor, end: number): void {
  if (end - cursorIndex(cursor) > cursor.run.limits.maxTokenLength) {
    cursor.run.failTokenTooLong(cursorLocation(cursor));
  }
}

const SPACE = /[ \t\r\n]*/y;

/** The index after any white space. */
export function afterSpace(text: string, index: number): number {
  SPACE.lastIndex = index;
  return SPACE.test(text) ? SPACE.lastIndex : index;
}

const NAMED: Record<string, string | undefined> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** Escapes text so that it is safe both in content and in any attribute value. */
export const escapeText = (text: string): string =>
  text.replace(
    /[^\w;:.\]-]/gu,
    (character) => NAMED[character] ?? `&#x${(character.codePointAt(0) ?? 0).toString(16).toUpperCase()};`,
  );

export const LEFT_OUT = "it is left out";
