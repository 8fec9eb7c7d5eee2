import {
  type Bytes,
  codePointName,
  createEncoder,
  type Encoder,
  hasIconv,
  unicodeName,
  utf8Decoder,
  XmlError,
} from "@xmlpipe/core";
import { Place, SyntaxTracker } from "./syntax-tracker";

/**
 * Delimits raw bytes within text. Between two of these, each character is one byte that is written unchanged. XML
 * forbids U+FFFF, so real text never contains it.
 */
export const RAW_BYTES = "\uFFFF";

const BYTE_ORDER_MARK = Uint8Array.of(0xef, 0xbb, 0xbf);

/** Whether the encoding is UTF-16 or UTF-32 without LE or BE, and so needs a byte order mark. */
const needsByteOrderMark = (encoding: string): boolean => /^UTF-(16|32)$/.test(unicodeName(encoding) ?? "");

/** Returns the encoder for an output encoding. Throws `bad-option` if there is none. */
function encoderFor(encoding: string): Encoder {
  const encoder = /^[a-z][\w.-]*$/i.test(encoding)
    ? createEncoder(needsByteOrderMark(encoding) ? `${unicodeName(encoding) ?? ""}LE` : encoding)
    : null;
  if (encoder !== null) return encoder;
  const fault = hasIconv()
    ? `xmlpipe cannot write the encoding ${encoding}`
    : `the encoding ${encoding} cannot be written here; without iconv-lite, as in a browser, only Unicode and single-byte encodings can`;
  throw new XmlError("bad-option", fault, {
    remedies: [{ option: "output.encoding", value: "UTF-8", lead: "to write another," }],
  });
}

/**
 * Converts an emitter's UTF-8 to another encoding. A character that the encoding lacks becomes a character reference,
 * or an error where XML allows no reference.
 */
export class Transcoder {
  private readonly encoder: Encoder;
  private readonly tracker: SyntaxTracker | null;
  private line = 1;
  private byteOrderMarkPending: boolean;

  constructor(
    private readonly encoding: string,
    isXml: boolean,
    /**
     * Whether the input has this encoding too. If so, vendor extensions are written as they are where no reference is
     * allowed.
     */
    private readonly isInputEncoding = false,
  ) {
    this.encoder = encoderFor(encoding);
    this.byteOrderMarkPending = needsByteOrderMark(encoding);
    this.tracker = isXml ? new SyntaxTracker() : null;
  }

  /** Encodes and writes a chunk. The first chunk follows a byte order mark, if the encoding needs one. */
  send(chunk: Uint8Array, write: (bytes: Bytes) => void): void {
    const pieces = [...(this.byteOrderMarkPending ? this.bytes(BYTE_ORDER_MARK) : []), ...this.bytes(chunk)];
    this.byteOrderMarkPending = false;
    for (const piece of pieces) if (piece.length > 0) write(piece);
  }

  private bytes(chunk: Uint8Array): Bytes[] {
    const parts = utf8Decoder.decode(chunk).split(RAW_BYTES);
    return parts.map((part, i) =>
      i % 2 === 0
        ? this.encoder.encode(this.text(part))
        : Uint8Array.from(part, (byte) => byte.charCodeAt(0)),
    );
  }

  /** Replaces each character that the encoding lacks with a character reference. */
  text(text: string): string {
    const { has, isVendorExtension } = this.encoder;
    if (has === null) return text;
    let result = "";
    let start = 0;
    for (let i = 0; i < text.length; i++) {
      const code = text.codePointAt(i) ?? 0;
      if (code === 0x0a) this.line++;
      const character = code < 0x7f ? null : String.fromCodePoint(code);
      if (
        character !== null &&
        (!has(character) || (isVendorExtension?.(character) === true && !this.allowsVendorCodes))
      ) {
        result += text.slice(start, i) + this.referenceFor(code, text.slice(Math.max(0, i - 20), i + 20));
        start = i + (code > 0xffff ? 2 : 1);
      }
      this.tracker?.advance(text[i]);
      if (code > 0xffff) i++;
    }
    return result + text.slice(start);
  }

  private get allowsVendorCodes(): boolean {
    return this.isInputEncoding && this.tracker?.place === Place.Markup;
  }

  private referenceFor(code: number, around: string): string {
    const place = this.tracker?.place ?? Place.Markup;
    if (place !== Place.Markup) return place === Place.Text ? `&#${code};` : `]]>&#${code};<![CDATA[`;
    const fault = `${this.encoding} lacks ${codePointName(code)}, and a character reference is not allowed on line ${this.line} of the output, in "${around}"`;
    throw new XmlError("unwritable-character", fault, {
      remedies: [{ option: "output.encoding", value: "UTF-8", lead: "to keep it," }],
    });
  }
}
