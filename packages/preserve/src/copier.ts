import { isWhitespace } from "@xmlpipe/core";
import { blankLinesIn, lengthOfRemovedLines, type Proposal } from "@xmlpipe/filters";
import type { Output } from "@xmlpipe/serializer";
import type { RemovedLines } from "./removed-lines";
import type { Source } from "./source";
import { Kind, type Token } from "./token";

const MAX_SPAN_LENGTH = 2 ** 14;
const LINE_FEED = 0x0a;
const RETURN = 0x0d;

/** What a span ends in. The next event may still change some endings. */
const enum Ending {
  Other,
  /** A whole run of text. If the run is layout, its last line may still be removed along with the next element. */
  Run,
  /** An empty-element tag, which loses its `/>` if it gets content. */
  EmptyTag,
}

/** The white space before and behind a removed node that had a line to itself. */
interface EmptyLine {
  readonly indent: string;
  readonly end: string;
  readonly proposal: Proposal;
}

/**
 * Copies tokens to the output. Consecutive tokens only lengthen a span of the input, which is written as late as
 * possible.
 */
export class Copier {
  /** The serial after the last token that was copied, or that was replaced by something new. */
  cursor = 0;
  /** Whether the output ends with a copy of the token before `cursor`. */
  private isJoined = true;
  /** The offsets of the span that has not been written yet. */
  private from = 0;
  private to = 0;
  private ending = Ending.Other;
  /** The offset at which the ending starts, and the parent of its tokens. */
  private endingAt = 0;
  private endingIn = -1;
  /** Whether the run at the end starts a line, because the line before it was removed or the file starts here. */
  private startsLine = false;
  /** The part of the ending that has been kept from the output: a line's indentation, or `/>`. */
  private held: string | null = null;
  /** How many blank lines the output has above the indentation that is held. */
  private blankLines = 0;

  private removedLines!: RemovedLines;
  /** Whether the run of text that comes next must be copied whole, even after a removed node. */
  private keepsLine = false;

  constructor(
    private readonly source: Source,
    private readonly output: Output,
  ) {}

  /** Starts the run. */
  open(removedLines: RemovedLines): void {
    this.removedLines = removedLines;
  }

  /** Notes that the current run of text has the mark `KEEPS_LINE`. */
  keepLine(): void {
    this.keepsLine = true;
  }

  /** Whether a token directly follows the input that was copied last. */
  follows({ serial }: Token): boolean {
    return this.endsBefore(serial);
  }

  /** Whether the output ends with a copy of the token before this one. */
  endsBefore(serial: number): boolean {
    return serial === this.cursor && this.isJoined;
  }

  /** Copies the tokens from one to another. */
  copy(first: Token, last: Token): void {
    if (!this.follows(first) || this.held !== null || this.to - this.from > MAX_SPAN_LENGTH) {
      this.startSpan(first);
    }
    this.to = last.end;
    this.cursor = last.serial + 1;
    this.ending = Ending.Other;
    this.keepsLine = false;
  }

  /** Copies an empty-element tag, whose last attribute is `last`. */
  copyEmptyTag(tag: Token, last: Token): void {
    this.copy(tag, last);
    this.ending = Ending.EmptyTag;
    this.endingAt = tag.start;
  }

  /**
   * Copies text. If it is a whole run of layout, and only removed nodes lay between it and the previous run, the line
   * of those nodes is left out.
   */
  copyText(first: Token, last: Token, isWholeRun: boolean): void {
    const line = this.follows(first) || !isWholeRun ? null : this.takeRemovedLine(first, last);
    const start = first.start + (line?.end.length ?? 0);
    this.copy(first, last);
    if (line !== null) this.removedLines.add(line.proposal, line.indent + line.end);
    if (!isWholeRun) return;
    this.startsLine = start > first.start;
    if (!this.startsLine) this.blankLines = 0;
    if (this.startsLine) this.from = start;
    this.ending = Ending.Run;
    this.endingAt = start;
    this.endingIn = first.parent;
  }

  /**
   * Notes that the output so far stands for the input up to `offset`. `atStart` means that there is no XML declaration,
   * so that a node removed from the first line takes that line along too.
   */
  resume(offset: number, atStart: boolean): void {
    this.from = this.to = offset;
    this.isJoined = true;
    if (atStart) {
      this.ending = Ending.Run;
      this.held = "";
      this.blankLines = 0;
      this.endingIn = -1;
    }
  }

  /**
   * For a run of text after removed nodes: takes the blank line that this run and the previous one would form, and
   * returns it. Returns null if there is no such line, or it cannot be layout.
   */
  private takeRemovedLine(first: Token, last: Token): EmptyLine | null {
    const { tape } = this.source;
    this.write();
    const { held: indent } = this;
    if (this.ending !== Ending.Run || indent === null || !this.isJoined || this.keepsLine) return null;
    if (first.parent !== this.endingIn || first.serial < this.cursor) return null;
    if (tape.at(first.serial - 1)?.kind === Kind.LeftOut) return null;
    const after = tape.slice(first.start, last.end);
    const end = isWhitespace(after) ? after.slice(0, lengthOfRemovedLines(after, this.blankLines)) : "";
    if (end === "") return null;
    const proposal = this.removedLines.tracker.propose();
    if (proposal.isRefused) return null;
    this.held = null;
    return { indent, end, proposal };
  }

  private startSpan(first: Token): void {
    const follows = this.follows(first);
    this.finish();
    if (!follows && (first.kind === Kind.Text || first.kind === Kind.Gap)) {
      this.keepLineEndsApart(this.source.tape.slice(first.start, first.start + 1));
    }
    this.from = this.to = first.start;
    this.isJoined = true;
  }

  /**
   * Adds a line feed if the output ends in a carriage return that would otherwise merge with `next` into one line end.
   */
  keepLineEndsApart(next: string): void {
    if (this.output.lastByte === RETURN && (next.charCodeAt(0) === LINE_FEED || next.startsWith("\x85"))) {
      this.output.ascii("\n");
    }
  }

  /** Writes the span, except for an ending that may still change. */
  write(): void {
    const { ending, endingAt, from, to } = this;
    if (from === to) {
      if (ending === Ending.Run && this.startsLine) this.held ??= "";
      return;
    }
    const text = this.source.tape.slice(from, to);
    let end = text.length;
    if (ending === Ending.EmptyTag) end = endOfTagText(text);
    else if (ending === Ending.Run && !/[^ \t\r\n]/.test(text.slice(endingAt - from))) {
      const lineStart = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1;
      if (lineStart > endingAt - from || this.startsLine) {
        end = Math.max(lineStart, endingAt - from);
        this.held = text.slice(end);
        // If the run starts a line, then the line end in front of it has been written already.
        this.blankLines += blankLinesIn((this.startsLine ? "\n" : "") + text.slice(endingAt - from));
      }
    }
    if (ending === Ending.EmptyTag) this.held = text.slice(end);
    this.raw(
      this.source.tape.hasPatches ? this.source.tape.repairedSlice(from, from + end) : text.slice(0, end),
    );
    this.from = to;
  }

  /** Writes all that has been copied. */
  finish(): void {
    this.write();
    if (this.held !== null) this.output.raw(this.held);
    this.held = null;
    this.ending = Ending.Other;
  }

  /**
   * Writes all that has been copied, because new content comes next. That content may replace the tokens before
   * `cursor`.
   */
  interrupt(cursor = this.cursor): void {
    this.finish();
    this.isJoined = false;
    this.cursor = cursor;
  }

  /** Takes the `/>` of the empty-element tag that was copied last, for the caller to write or to replace. */
  takeTagEnd(): string {
    this.write();
    const { held } = this;
    this.held = null;
    this.ending = Ending.Other;
    return held ?? "";
  }

  /** Writes a part of the input. */
  raw(text: string): void {
    this.output.raw(this.source.spellings?.restore(text) ?? text);
  }
}

/** The index at which a tag's closing `>` or `/>` starts, including any white space before it. */
export function endOfTagText(tag: string): number {
  let end = tag.length - (tag.endsWith("/>") ? 2 : 1);
  while (" \t\r\n\x85\u2028".includes(tag[end - 1])) end--;
  return end;
}
