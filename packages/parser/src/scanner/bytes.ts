import { isSpace, tokenEnd } from "@xmlpipe/core";

/** The bytes that XML's syntax is made of. */
export const enum Byte {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Bang = 0x21,
  Quote = 0x22,
  Hash = 0x23,
  Ampersand = 0x26,
  Apostrophe = 0x27,
  Dash = 0x2d,
  Slash = 0x2f,
  Semicolon = 0x3b,
  Less = 0x3c,
  Equals = 0x3d,
  Greater = 0x3e,
  Question = 0x3f,
  OpenBracket = 0x5b,
  CloseBracket = 0x5d,
  LetterX = 0x78,
  /** This byte and all above it belong to multi-byte characters. */
  Wide = 0x80,
}

/** The bits of `CLASSES`. Byte 0, which stands after the end of the input, has none, so it stops every loop. */
export const enum Class {
  /** Needs no attention in a comment, an instruction or a CDATA section. */
  Markup = 1,
  /** May be part of a name. */
  Name = 2,
  /** Cannot be part of a name. */
  AfterName = 4,
  Space = 8,
}

function classesOf(byte: number): number {
  if (byte >= Byte.Wide) return Class.Name;
  const character = String.fromCharCode(byte);
  const plainInMarkup = byte === Byte.Tab || (byte >= Byte.Space && !"-?]".includes(character));
  const inName = tokenEnd(character, 0) === 1;
  return (
    (plainInMarkup ? Class.Markup : 0) |
    (inName ? Class.Name : byte > 0 ? Class.AfterName : 0) |
    (isSpace(byte) ? Class.Space : 0)
  );
}

/** The classes of each byte. */
export const CLASSES = Uint8Array.from({ length: 256 }, (_, byte) => classesOf(byte));

const ONES = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;

/**
 * Skips four bytes at a time, up to a control character, a non-ASCII byte, `<`, `&` or `stop`. Subtracting a constant
 * from each byte of a word sets the byte's top bit if it was smaller, and XOR first turns the byte sought into zero.
 */
export function skipPlainWords(view: DataView, pos: number, stop: number): number {
  const stops = Math.imul(stop, ONES);
  for (; ; pos += 4) {
    const word = view.getInt32(pos, true);
    const less = (word ^ (Byte.Less * ONES)) - ONES;
    const ampersand = (word ^ (Byte.Ampersand * ONES)) - ONES;
    const found =
      (word | (word - Byte.Space * ONES) | less | ampersand | ((word ^ stops) - ONES)) & HIGH_BITS;
    // The lowest bit that is set marks the first such byte.
    if (found !== 0) return pos + ((31 - Math.clz32(found & -found)) >> 3);
  }
}

/** Skips a run of spaces, four at a time. */
export function skipSpaces(view: DataView, pos: number): number {
  for (; ; pos += 4) {
    const others = view.getInt32(pos, true) ^ (Byte.Space * ONES);
    if (others !== 0) return pos + ((31 - Math.clz32(others & -others)) >> 3);
  }
}

/** The room after the input's end: for the zero that marks it, and for reading a whole word across it. */
export const PADDING = 8;
