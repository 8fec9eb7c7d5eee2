import { codePointName, isChar } from "@xmlpipe/core";
import { packLocation, type Receiver } from "@xmlpipe/receiver";
import type { Run } from "../run/run";
import type { Elements } from "../tags/elements";
import type { Name } from "../tags/names";
import { Byte, Class, CLASSES as TABLE, PADDING, skipSpaces } from "./bytes";

// A local constant, unlike an import, is folded into the compiled loops.
const CLASSES = TABLE;
const EMPTY = new Uint8Array(PADDING);
const EMPTY_VIEW = new DataView(EMPTY.buffer);

/**
 * A position in a stretch of input that is held twice: as UTF-8, which is fast to scan, and as a string, which values
 * are sliced from. A zero byte follows the input, so loops need no test for its end.
 *
 * The functions that scan a token return false if the input ends within it. It is then scanned again from its start
 * once there is more, so none of them keeps any state.
 */
export class Cursor {
  bytes: Uint8Array = EMPTY;
  view: DataView = EMPTY_VIEW;
  text = "";
  /** The start of the next token, in bytes. */
  pos = 0;
  end = 0;
  /** The byte index minus the string index, at the place that the scan has reached. */
  shift = 0;
  line = 1;
  /** The string index at which the line starts; negative if that was in an earlier stretch. */
  lineStart = 0;
  /** Whether no more input will follow. */
  last = false;
  inCdata = false;
  /** The location of the open CDATA section, until its first piece has been sent; then 0. */
  cdataAt = 0;

  /** In an entity, the location of the reference to it; 0 in the document. */
  origin = 0;
  /** The number of the external entity being read, or 0. */
  entity = 0;
  /** The entity reference that stopped the scan, and its location. */
  reference: string | null = null;
  referenceAt = 0;

  /** Null unless the receiver may do without some events. Never set in an entity. */
  subtrees: { trySkip(name: Name, location: number): boolean } | null = null;

  readonly run: Run;
  readonly receiver: Receiver;

  constructor(readonly elements: Elements) {
    this.run = elements.run;
    this.receiver = this.run.receiver;
  }

  /** Scans these bytes from now on. */
  setBytes(bytes: Uint8Array): void {
    if (bytes === this.bytes) return;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The location of the byte that the scan has reached. */
  location(pos: number): number {
    const column = pos - this.shift - this.lineStart + 1;
    return this.origin === 0 ? packLocation(this.line, column) : this.locationInEntity(column);
  }

  private locationInEntity(column: number): number {
    return (this.entity !== 0 && this.run.locations.pack(this.entity, this.line, column)) || this.origin;
  }

  /** Notes that a line starts at `pos`. */
  newLine(pos: number): void {
    this.line++;
    this.lineStart = pos - this.shift;
  }

  /** Skips [3] S. */
  skipSpace(pos: number): number {
    const { bytes } = this;
    for (let byte = bytes[pos]; (CLASSES[byte] & Class.Space) !== 0; byte = bytes[pos]) {
      pos++;
      if (byte === Byte.LineFeed || (byte === Byte.Return && bytes[pos] !== Byte.LineFeed)) this.newLine(pos);
      pos = skipSpaces(this.view, pos);
    }
    return pos;
  }

  /** Skips characters of several bytes. It stops at U+FFFE and U+FFFF, the only ones in valid UTF-8 that XML forbids. */
  skipWide(pos: number): number {
    const { bytes } = this;
    let { shift } = this;
    for (let byte = bytes[pos]; byte >= Byte.Wide; byte = bytes[pos]) {
      if (byte < 0xe0) {
        pos += 2;
        shift += 1;
      } else {
        if (byte === 0xef && bytes[pos + 1] === 0xbf && bytes[pos + 2] >= 0xbe) break;
        pos += byte < 0xf0 ? 3 : 4;
        shift += 2;
      }
    }
    this.shift = shift;
    return pos;
  }

  /** Steps over a line end, a tab or wide characters. Returns `pos` itself at the end and at a forbidden character. */
  skipUnusual(pos: number): number {
    const byte = this.bytes[pos];
    if (byte >= Byte.Wide) return this.skipWide(pos);
    if (byte === Byte.LineFeed || (byte === Byte.Return && this.bytes[pos + 1] !== Byte.LineFeed)) {
      this.newLine(pos + 1);
    }
    // An entity's text has been checked, and in XML 1.1 may hold control characters that references put there.
    return (CLASSES[byte] & Class.Space) !== 0 || (this.origin !== 0 && byte !== 0) ? pos + 1 : pos;
  }

  /** Ends the token that started at string index `start`, and checks its length. */
  finishToken(start: number, pos: number, location: number): void {
    if (pos - this.shift - start > this.run.limits.maxTokenLength) this.run.failTokenTooLong(location);
    this.pos = pos;
  }

  /** Something else was expected at `pos`. Returns false if the input only ends there, and otherwise throws. */
  unexpected(pos: number, expected: string): false {
    if (pos >= this.end) return false;
    const code = this.text.codePointAt(pos - this.shift) ?? 0;
    if (!isChar(code, false)) this.run.failCharacter(code, this.location(pos));
    const found =
      code > Byte.Space && code < 0x7f
        ? String.fromCharCode(code)
        : code <= Byte.Space
          ? "white space"
          : codePointName(code);
    this.run.failUnlessRecovering(
      "bad-markup",
      `found ${found}, but expected ${expected}`,
      this.location(pos),
    );
  }
}
