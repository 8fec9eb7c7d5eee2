import { packLocation } from "@xmlpipe/receiver";
import { type Passage, positionAfter } from "../text/excerpt";
import type { Saxes } from "./driver";

/**
 * saxes reports only its current position, but events need the position where each token starts. So this class keeps a
 * mark at the end of the last token, and buffers the text from there on. Offsets count as saxes' `position` does.
 */
export class RawInput {
  mark = 0;
  /** How far behind the mark the events are, while a text with references in it is sent piece by piece. */
  lag = 0;
  markLine = 1;
  /** The offset at which the mark's line starts. */
  markLineStart = 0;
  /** The text is `earlier`, from the offset `start`, and then `chunk`. Joining the two would copy every chunk. */
  start = 0;
  private earlier = "";
  private chunk = "";
  private chunkStart = 0;
  /** The offset of the document's first character after its declaration. */
  contentStart = 0;
  private startLine = 1;
  private startColumn = 1;
  /**
   * These correct saxes' line and column: it counts a byte order mark as a column, and may not be given a fragment's
   * declaration.
   */
  private lineShift = 0;
  private firstLine = 1;
  private firstLineStart = 0;

  constructor(private readonly saxes: Saxes) {}

  /** saxes has read `offset` characters, and what comes next is at `line` and `column` of the document. */
  begin(offset: number, line: number, column: number): void {
    this.mark = this.start = this.chunkStart = this.contentStart = offset;
    this.markLine = this.startLine = this.firstLine = line;
    this.startColumn = column;
    this.lineShift = line - this.saxes.line;
    this.markLineStart = this.firstLineStart = offset + 1 - column;
  }

  /** The document's line that saxes is on. */
  get line(): number {
    return this.saxes.line + this.lineShift;
  }

  /** The offset at which that line starts. */
  get lineStart(): number {
    return this.line === this.firstLine ? this.firstLineStart : this.saxes.position - this.saxes.columnIndex;
  }

  get markColumn(): number {
    return this.mark - this.markLineStart + 1;
  }

  get markLocation(): number {
    return packLocation(this.markLine, this.markColumn);
  }

  /** How many characters have been appended after the mark. */
  get pendingLength(): number {
    return this.chunkStart + this.chunk.length - this.mark;
  }

  /** Puts the mark at an offset on saxes' current line. */
  moveMark(offset: number): void {
    this.mark = offset;
    this.markLine = this.line;
    this.markLineStart = this.lineStart;
  }

  /** Moves the mark over text that saxes skips without an event. */
  skip(text: string): void {
    const { line, column } = positionAfter({ text, line: this.markLine, column: this.markColumn });
    this.mark += text.length;
    this.markLine = line;
    this.markLineStart = this.mark + 1 - column;
  }

  append(chunk: string): void {
    if (this.mark > this.start) {
      this.earlier = this.slice(this.mark);
      this.start = this.mark;
      this.startLine = this.markLine;
      this.startColumn = this.markColumn;
    } else {
      this.earlier += this.chunk;
    }
    this.chunkStart += this.chunk.length;
    this.chunk = chunk;
  }

  codeAt(offset: number): number {
    return offset >= this.chunkStart
      ? this.chunk.charCodeAt(offset - this.chunkStart)
      : this.earlier.charCodeAt(offset - this.start);
  }

  slice(from: number, to = Infinity): string {
    const { chunkStart, start } = this;
    return (
      this.earlier.slice(from - start, to - start) +
      this.chunk.slice(Math.max(0, from - chunkStart), Math.max(0, to - chunkStart))
    );
  }

  passage(): Passage {
    return { text: this.earlier + this.chunk, line: this.startLine, column: this.startColumn };
  }
}
