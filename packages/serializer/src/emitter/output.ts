import { codeAt, sizeOf, utf8Encoder } from "@xmlpipe/core";
import type { Outlet } from "./outlet";

/**
 * The characters that may need an escape: those below U+00A0, then U+2028 and U+2029. The last two are at the indexes
 * 0xA0 and 0xA1, which is their code minus 0x1F88.
 */
export const ESCAPED = Array.from({ length: 0xa2 }, (_, i) => String.fromCharCode(i < 0xa0 ? i : i + 0x1f88));

/**
 * For each character of `ESCAPED`, what to write: its escape, null for the character itself, or "" if it is
 * forbidden.
 */
export type Escapes = readonly (string | null)[];

/** Looks up a character in a table of escapes. Returns null if it needs none. */
export const escapeIn = (escapes: Escapes, code: number): string | null =>
  code < 0xa0 ? escapes[code] : (code | 1) === 0x2029 ? escapes[code - 0x1f88] : null;

/** UTF-8, packed into 32-bit words. `length` counts bytes. */
export interface Markup {
  readonly words: readonly number[];
  readonly length: number;
}

/** Encodes markup that is written again and again. */
export function encodeMarkup(text: string): Markup {
  // One character for each byte. Calling the encoder for ASCII would cost more than all the rest.
  const bytes = /[^ -~]/.test(text)
    ? Array.from(utf8Encoder.encode(text), (byte) => String.fromCharCode(byte)).join("")
    : text;
  const words = new Array<number>((bytes.length + 3) >> 2).fill(0);
  for (let i = 0; i < bytes.length; i++) words[i >> 2] |= bytes.charCodeAt(i) << (24 - 8 * (i & 3));
  return { words, length: bytes.length };
}

const FLUSH_AT = 64 * 1024;
/** Text is encoded in runs of this length, so that room for the worst case can be made once for each. */
const RUN_LENGTH = 4096;
const LONGEST_ESCAPE = 8;

/** The output buffer. It escapes text and encodes it as UTF-8 in one pass, and sends chunks to the outlet. */
export class Output {
  private bytes = new Uint8Array(0);
  private view = new DataView(this.bytes.buffer);
  private length = 0;
  /** The index in `bytes` from which `hold` keeps output back, or -1. */
  private heldFrom = -1;
  private lastFlushedByte = 0;
  private flushedLength = 0;
  /** The bytes from this position on are not flushed, since `insert` may still add text there. */
  pinnedAt = Infinity;

  constructor(readonly outlet: Outlet) {}

  /** Writes markup that was encoded beforehand, four bytes at a time. */
  markup({ words, length }: Markup): void {
    if (this.length + length + 3 > this.bytes.length) this.makeRoom(length + 3);
    const { view, length: start } = this;
    for (let i = 0; i < words.length; i++) view.setInt32(start + 4 * i, words[i]);
    this.length = start + length;
  }

  /** Writes one character of markup. */
  byte(code: number): void {
    if (this.length === this.bytes.length) this.makeRoom(1);
    this.bytes[this.length++] = code;
  }

  /** Writes markup that is known to be ASCII. */
  ascii(text: string): void {
    if (this.length + text.length > this.bytes.length) this.makeRoom(text.length);
    const { bytes, length } = this;
    for (let i = 0; i < text.length; i++) bytes[length + i] = text.charCodeAt(i);
    this.length = length + text.length;
  }

  /** Writes text that is known to be legal as it stands. */
  raw(text: string): void {
    // For short text, a call to the encoder costs more than the copying.
    if (text.length < 64 && !/[^\0-\x7F]/.test(text)) return this.ascii(text);
    for (let start = 0; start < text.length;) {
      if (this.length + RUN_LENGTH > this.bytes.length) {
        this.makeRoom(Math.min(3 * text.length, FLUSH_AT) + 4);
      }
      const { read, written } = utf8Encoder.encodeInto(
        start === 0 ? text : text.slice(start),
        this.bytes.subarray(this.length),
      );
      start += read;
      this.length += written;
    }
  }

  /** The last byte that was written, or 0. */
  get lastByte(): number {
    return this.length > 0 ? this.bytes[this.length - 1] : this.lastFlushedByte;
  }

  /** Writes text from `start` on. Returns -1, or the index of a forbidden character at which it stopped. */
  text(text: string, start: number, escapes: Escapes): number {
    const size = sizeOf(text);
    for (let i = start; i < size;) {
      const end = Math.min(size, i + RUN_LENGTH);
      if (this.length + (end - i) * LONGEST_ESCAPE > this.bytes.length) {
        this.makeRoom((end - i) * LONGEST_ESCAPE);
      }
      i = this.encodeRun(text, i, end, escapes);
      if (i < end) return i;
    }
    return -1;
  }

  private encodeRun(text: string, i: number, end: number, escapes: Escapes): number {
    const { bytes } = this;
    let at = this.length;
    for (; i < end; i++) {
      let code = codeAt(text, i);
      const escape = escapeIn(escapes, code);
      if (escape !== null) {
        if (escape === "") break;
        for (let k = 0; k < escape.length; k++) bytes[at++] = escape.charCodeAt(k);
      } else if (code < 0x80) {
        bytes[at++] = code;
      } else if (code < 0x800) {
        bytes[at++] = 0xc0 | (code >> 6);
        bytes[at++] = 0x80 | (code & 0x3f);
      } else {
        if (code < 0xd800 || (code >= 0xe000 && code < 0xfffe)) {
          bytes[at++] = 0xe0 | (code >> 12);
        } else {
          code = text.codePointAt(i) ?? 0;
          if (code <= 0xffff) break;
          i++;
          bytes[at++] = 0xf0 | (code >> 18);
          bytes[at++] = 0x80 | ((code >> 12) & 0x3f);
        }
        bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
        bytes[at++] = 0x80 | (code & 0x3f);
      }
    }
    this.length = at;
    return i;
  }

  /** How many bytes have been written. */
  get position(): number {
    return this.flushedLength + this.length;
  }

  /** Inserts ASCII text at an earlier position, which must be at or after `pinnedAt`. */
  insert(position: number, text: string): void {
    this.ascii(text);
    const at = position - this.flushedLength;
    const added = this.bytes.slice(this.length - text.length, this.length);
    this.bytes.copyWithin(at + text.length, at, this.length - text.length);
    this.bytes.set(added, at);
    if (this.heldFrom >= at) this.heldFrom += text.length;
  }

  /** Keeps what is written from now on out of flushes, until `release` or until it is longer than `FLUSH_AT`. */
  hold(): void {
    this.heldFrom = this.length;
  }

  release(): void {
    this.heldFrom = -1;
  }

  /** Drops the bytes that have not been flushed. */
  discard(): void {
    this.length = 0;
    this.heldFrom = -1;
  }

  /** Sends the buffered bytes to the outlet, except those that are held or pinned. */
  flush(): void {
    const { bytes, heldFrom, length } = this;
    const isHeld = heldFrom >= 0 && length - heldFrom <= FLUSH_AT;
    const end = Math.min(isHeld ? heldFrom : length, this.pinnedAt - this.flushedLength);
    if (end === 0) return;
    const chunk = bytes.slice(0, end);
    this.lastFlushedByte = chunk[end - 1];
    bytes.copyWithin(0, end, length);
    this.length -= end;
    this.flushedLength += end;
    this.heldFrom = isHeld ? heldFrom - end : -1;
    this.outlet.write(chunk);
  }

  private makeRoom(room: number): void {
    if (this.length >= FLUSH_AT) this.flush();
    if (this.length + room <= this.bytes.length) return;
    const larger = new Uint8Array(Math.max(2 * this.bytes.length, this.length + room, 1024));
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }
}
