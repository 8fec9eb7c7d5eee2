import { decodeUtf8 } from "@xmlpipe/core";
import { isSkipper } from "@xmlpipe/receiver";
import type { Tokenizer } from "../push/tokenizer";
import type { Elements } from "../tags/elements";
import type { Passage } from "../text/excerpt";
import { PADDING } from "./bytes";
import { checkComplete, endLocation, scanWithRecovery } from "./content";
import { Cursor } from "./cursor";
import { EntityExpander } from "./entity-expander";
import { SubtreeScanner } from "./skipping";
import { TokenEnd } from "./token-end";

/** An unfinished token of up to this many bytes is simply scanned again with each chunk. */
const SHORT_TOKEN = 64;
/** The same under `recover`, where the end of a malformed token cannot be predicted. */
const SHORT_RECOVERY_TOKEN = 4096;
const USUAL_CAPACITY = 256 * 1024;

/** The buffer of the last scanner that finished. Allocating one takes longer than parsing a small document. */
let spareBuffer: Uint8Array | null = null;

/** Our own tokenizer. It keeps the unfinished token and the newest chunk in one buffer, and scans that. */
export class Scanner implements Tokenizer {
  private readonly cursor: Cursor;
  private entities: EntityExpander | null = null;
  /** The position of the buffer's start in the document. */
  private firstLine = 1;
  private firstColumn = 1;
  private before = "";
  /** Looks for the end of a long unfinished token, which stands at the buffer's start. */
  private longToken: TokenEnd | null = null;
  /** How long that token was when it was last scanned. */
  private scannedLength = 0;
  private unfinished = 0;

  constructor(
    elements: Elements,
    /** The characters before the buffer's start. */
    private consumed = 0,
  ) {
    this.cursor = new Cursor(elements);
    const { receiver, recovers } = elements.run;
    // Recovery must see every tag.
    if (isSkipper(receiver) && !recovers) this.cursor.subtrees = new SubtreeScanner(this.cursor);
  }

  begin({ line, column }: { line: number; column: number }): void {
    this.startAt(line, column, "");
  }

  /** `before` is text of the same line that has been read already, for excerpts. */
  startAt(line: number, column: number, before: string): void {
    this.before = before;
    this.cursor.line = this.firstLine = line;
    this.firstColumn = column;
    this.cursor.lineStart = 1 - column;
  }

  feed(bytes: Uint8Array, text: string | null): void {
    const { cursor } = this;
    this.dropConsumed();
    const kept = cursor.end;
    this.append(bytes);
    if (this.longToken !== null && !this.isWorthScanning(this.longToken)) return;
    this.scan(text === null || kept === 0 ? text : decodeUtf8(cursor.bytes.subarray(0, kept)) + text);
  }

  end(): number {
    const { cursor } = this;
    cursor.last = true;
    const location = this.halt();
    checkComplete(cursor);
    if (cursor.bytes.length > PADDING && cursor.bytes.length <= USUAL_CAPACITY) spareBuffer = cursor.bytes;
    return location;
  }

  halt(): number {
    const { cursor } = this;
    if (cursor.pos < cursor.end) this.scan(null);
    return endLocation(cursor);
  }

  pending(): number {
    return this.unfinished;
  }

  offset(): number {
    return this.consumed + this.tokenStart;
  }

  passage(): Passage {
    return {
      text: this.before + this.cursor.text,
      line: this.firstLine,
      column: this.firstColumn - this.before.length,
    };
  }

  /** The string index of the cursor. */
  private get tokenStart(): number {
    return this.cursor.pos - this.cursor.shift;
  }

  /**
   * Scanning a long token for each chunk would take quadratic time. Scanning it each time it doubles still finds errors
   * early.
   */
  private isWorthScanning(token: TokenEnd): boolean {
    const { cursor } = this;
    const ended = token.find(cursor.bytes, 0, cursor.end);
    this.unfinished = token.characters;
    // A malformed token may end before or after the place where a well-formed one would.
    const mayBeWhole = cursor.run.recovers
      ? this.scannedLength < SHORT_RECOVERY_TOKEN || (ended && token.bytes > this.scannedLength)
      : ended;
    return (
      mayBeWhole ||
      cursor.end >= 2 * this.scannedLength ||
      token.characters > cursor.run.limits.maxTokenLength
    );
  }

  private scan(text: string | null): void {
    const { cursor } = this;
    cursor.text = text ?? decodeUtf8(cursor.bytes.subarray(0, cursor.end));
    scanWithRecovery(cursor);
    while (cursor.reference !== null) {
      const { reference } = cursor;
      cursor.reference = null;
      (this.entities ??= new EntityExpander(cursor.elements)).expand(reference, cursor.referenceAt);
      scanWithRecovery(cursor);
    }
    this.scannedLength = cursor.end - cursor.pos;
    if (cursor.pos > 0) this.longToken = null;
    if (this.scannedLength > SHORT_TOKEN) this.longToken ??= new TokenEnd();
    this.unfinished = cursor.text.length - this.tokenStart;
    // Two brackets may wait at the end of text, which has no limit.
    if (this.unfinished > Math.max(cursor.run.limits.maxTokenLength, 2)) {
      cursor.run.failTokenTooLong(cursor.location(cursor.pos));
    }
  }

  /**
   * Moves the unfinished token to the buffer's start. This waits for the next chunk, so that errors can still show the
   * last one.
   */
  private dropConsumed(): void {
    const { cursor, tokenStart } = this;
    if (cursor.pos === 0) return;
    if (cursor.pos < cursor.end) cursor.bytes.copyWithin(0, cursor.pos, cursor.end);
    cursor.end -= cursor.pos;
    cursor.pos = cursor.shift = 0;
    cursor.lineStart -= tokenStart;
    cursor.text = cursor.text.slice(tokenStart);
    this.before = "";
    this.consumed += tokenStart;
    this.firstLine = cursor.line;
    this.firstColumn = 1 - cursor.lineStart;
  }

  private append(bytes: Uint8Array): void {
    const { cursor } = this;
    const needed = cursor.end + bytes.length + PADDING;
    if (needed > cursor.bytes.length) this.grow(needed);
    cursor.bytes.set(bytes, cursor.end);
    cursor.end += bytes.length;
    cursor.bytes[cursor.end] = 0;
  }

  private grow(needed: number): void {
    const { cursor } = this;
    const bytes =
      spareBuffer !== null && spareBuffer.length >= needed
        ? spareBuffer
        : new Uint8Array(Math.ceil(needed * 1.25));
    spareBuffer = null;
    if (cursor.end > 0) bytes.set(cursor.bytes.subarray(0, cursor.end));
    cursor.setBytes(bytes);
  }
}
