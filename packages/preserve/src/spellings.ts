import { concat, createEncoder, decodeWhole, type Encoder, latin1, NO_BYTES, XmlError } from "@xmlpipe/core";
import { RAW_BYTES } from "@xmlpipe/serializer";

const FIRST_STAND_IN = 0xdc00;
const STAND_IN = /(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]/g;

/**
 * Legacy encodings such as Shift_JIS have two byte sequences (spellings) for some characters, and an encoder writes
 * only one. On the tape, a character with the other spelling is replaced by a stand-in: a lone surrogate, which XML
 * cannot contain, and whose code gives the index of the original bytes.
 */
export class Spellings {
  /**
   * Each spelling is a string with one character per byte. Entry 0 is empty: it pads a stand-in to the length of its
   * text.
   */
  private readonly spellings = [""];
  private readonly encoder: Encoder | null;
  /** The bytes that the decoder has been given and has not made text of yet. */
  private unread: Uint8Array = NO_BYTES;

  constructor(private readonly encoding: string) {
    this.encoder = createEncoder(encoding);
  }

  /** Returns the text for the tape: the same length, but with a stand-in for each unusual spelling. */
  mark(text: string, bytes: Uint8Array): string {
    const { encoder } = this;
    if (encoder === null) return text;
    this.unread = concat(this.unread, new Uint8Array(bytes));
    if (!text.includes("\uFFFD") && this.consumeIfNext(encoder.encode(text))) return text;
    let marked = "";
    while (marked.length < text.length) {
      const character = String.fromCodePoint(text.codePointAt(marked.length) ?? 0);
      const isUsual = encoder.has?.(character) !== false && this.consumeIfNext(encoder.encode(character));
      if (character === "\uFFFD" && !isUsual) {
        // A repair has replaced one invalid byte with U+FFFD.
        this.unread = this.unread.subarray(1);
        marked += character;
        continue;
      }
      marked += isUsual ? character : this.standIn(text, marked.length);
    }
    return marked;
  }

  /** Prepares text from the tape for the transcoder, so that the original bytes are written. */
  restore(text: string): string {
    const { encoder } = this;
    const isVendorExtension = encoder?.isVendorExtension;
    // In new text, a vendor-specific character is written as a character reference. Copied text keeps its bytes.
    if (encoder !== null && isVendorExtension !== undefined) {
      text = text.replace(/[^\0-\x7F\p{Cs}]/gu, (character) =>
        isVendorExtension(character) ? RAW_BYTES + latin1(encoder.encode(character)) + RAW_BYTES : character,
      );
    }
    if (this.spellings.length === 1) return text;
    return text.replace(
      STAND_IN,
      (standIn) => RAW_BYTES + this.spellings[standIn.charCodeAt(0) - FIRST_STAND_IN] + RAW_BYTES,
    );
  }

  private consumeIfNext(bytes: Uint8Array): boolean {
    const { unread } = this;
    for (let i = 0; i < bytes.length; i++) if (bytes[i] !== unread[i]) return false;
    this.unread = unread.subarray(bytes.length);
    return true;
  }

  private standIn(text: string, index: number): string {
    for (let length = 1; length <= 4; length++) {
      const bytes = this.unread.subarray(0, length);
      const decoded = decodeWhole(this.encoding, bytes) ?? "";
      if (decoded === "" || !text.startsWith(decoded, index)) continue;
      const spelling = String.fromCharCode(...bytes);
      if (!this.spellings.includes(spelling)) this.spellings.push(spelling);
      const number = this.spellings.indexOf(spelling);
      if (number > 0x3ff) break;
      this.consumeIfNext(bytes);
      return String.fromCharCode(FIRST_STAND_IN + number).padEnd(
        decoded.length,
        String.fromCharCode(FIRST_STAND_IN),
      );
    }
    const remedies = [{ option: "output.encoding", value: "UTF-8", lead: "to convert it," }];
    throw new XmlError("unwritable-character", `this ${this.encoding} input cannot be copied byte for byte`, {
      remedies,
    });
  }
}
