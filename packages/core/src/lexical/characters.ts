// XML's character classes. The numbers in brackets are the productions of XML 1.0, fifth edition.

import { codeAt, sizeOf } from "./strings";

/** [2] Char. XML 1.1 adds the control characters, which it allows as references only. */
export function isChar(code: number, xml11: boolean): boolean {
  if (code < 0x20) return xml11 ? code > 0 : isSpace(code);
  return code < 0xd800 || (code >= 0xe000 && code <= 0xfffd) || (code >= 0x10000 && code <= 0x10ffff);
}

/** The index of the first character that XML 1.0 forbids, or -1. */
export function indexOfForbidden(text: string): number {
  return text.search(/[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u);
}

/** [3] S, for one character. */
export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

/** Whether text is empty or all XML white space. */
export function isWhitespace(text: string): boolean {
  for (let i = sizeOf(text) - 1; i >= 0; i--) if (!isSpace(codeAt(text, i))) return false;
  return true;
}

/** Text without the XML white space at its ends, or at one of them. */
export function trimSpace(text: string, side?: "start" | "end"): string {
  let start = 0;
  let end = text.length;
  while (side !== "end" && start < end && isSpace(codeAt(text, start))) start++;
  while (side !== "start" && start < end && isSpace(codeAt(text, end - 1))) end--;
  return text.slice(start, end);
}

/** [4] NameStartChar. */
export function isNameStart(code: number): boolean {
  if (code < 0x80) {
    return (code >= 0x61 && code <= 0x7a) || (code >= 0x41 && code <= 0x5a) || code === 0x5f || code === 0x3a;
  }
  if (code < 0x300) return code >= 0xc0 && code !== 0xd7 && code !== 0xf7;
  if (code < 0x2000) return code >= 0x370 && code !== 0x37e;
  return (
    code === 0x200c ||
    code === 0x200d ||
    (code >= 0x2070 && code <= 0x218f) ||
    (code >= 0x2c00 && code <= 0x2fef) ||
    (code >= 0x3001 && code <= 0xd7ff) ||
    (code >= 0xf900 && code <= 0xfdcf) ||
    (code >= 0xfdf0 && code <= 0xfffd) ||
    (code >= 0x10000 && code <= 0xeffff)
  );
}

/** [4a] NameChar. */
function isNameChar(code: number): boolean {
  if (isNameStart(code)) return true;
  if (code < 0x80) return (code >= 0x30 && code <= 0x39) || code === 0x2d || code === 0x2e;
  return code === 0xb7 || (code >= 0x300 && code <= 0x36f) || code === 0x203f || code === 0x2040;
}

/** Where the [7] Nmtoken that starts at `start` ends; `start` if there is none. */
export function tokenEnd(text: string, start: number): number {
  let end = start;
  while (end < text.length) {
    const code = text.codePointAt(end) ?? 0;
    if (!isNameChar(code)) break;
    end += code > 0xffff ? 2 : 1;
  }
  return end;
}

/** Where the [5] Name that starts at `start` ends; `start` if there is none. */
export function nameEnd(text: string, start: number): number {
  return isNameStart(text.codePointAt(start) ?? 0) ? tokenEnd(text, start) : start;
}

/** Whether text is one [5] Name. */
export function isName(text: string): boolean {
  return text !== "" && nameEnd(text, 0) === text.length;
}

/** Whether text is one name without a colon. */
export function isNCName(text: string): boolean {
  return isName(text) && !text.includes(":");
}
