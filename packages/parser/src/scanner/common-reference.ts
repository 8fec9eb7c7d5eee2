import { isChar } from "@xmlpipe/core";
import { Byte } from "./bytes";
import type { Cursor } from "./cursor";

// Dumps that hold escaped HTML have a reference every few bytes. So the usual ones are recognised here from the bytes,
// without making a string. All others, including malformed ones, are left to entities/references.ts.

/** Four ASCII characters as one little-endian word. */
const wordOf = (text: string): number =>
  new DataView(Uint8Array.from(text, (character) => character.charCodeAt(0)).buffer).getInt32(0, true);
const [LT, GT, AMP, QUOT, APOS] = ["&lt;", "&gt;", "amp;", "quot", "apos"].map(wordOf);

const found = (code: number, length: number): number => (code << 4) | length;

/** The character of what `commonReference` found. */
export const characterOf = (reference: number): string => String.fromCharCode(reference >> 4);

/** Whether what `commonReference` found is white space. */
export const isSpaceReference = (reference: number): boolean => reference >> 4 <= Byte.Space;

/** The length of what `commonReference` found. */
export const lengthOf = (reference: number): number => reference & 15;

/**
 * If the reference at `pos` is predefined, or numeric, short and valid, returns its character and length packed into
 * one number. Otherwise 0.
 */
export function commonReference({ bytes, view }: Cursor, pos: number): number {
  const word = view.getInt32(pos, true);
  if (word === LT) return found(Byte.Less, 4);
  if (word === GT) return found(Byte.Greater, 4);
  const name = view.getInt32(pos + 1, true);
  if (name === AMP) return found(Byte.Ampersand, 5);
  if (name === QUOT && bytes[pos + 5] === Byte.Semicolon) return found(Byte.Quote, 6);
  if (name === APOS && bytes[pos + 5] === Byte.Semicolon) return found(Byte.Apostrophe, 6);
  return bytes[pos + 1] === Byte.Hash ? numericReference(bytes, pos) : 0;
}

function numericReference(bytes: Uint8Array, start: number): number {
  const base = bytes[start + 2] === Byte.LetterX ? 16 : 10;
  let code = 0;
  for (let pos = start + (base === 16 ? 3 : 2); pos < start + 8; pos++) {
    const byte = bytes[pos];
    if (byte === Byte.Semicolon) {
      return code <= 0xffff && isChar(code, false) ? found(code, pos + 1 - start) : 0;
    }
    const digit = digitOf(byte);
    if (digit >= base) break;
    code = code * base + digit;
  }
  return 0;
}

/** The value of a hexadecimal digit, and 16 or more for any other byte. */
function digitOf(byte: number): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const lower = byte | 0x20;
  return lower >= 0x61 ? lower - 0x61 + 10 : 16;
}
