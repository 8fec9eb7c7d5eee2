import { ReceiverOptions } from "@xmlpipe/receiver";
import type { Tape } from "./tape";
import { Kind, type Token } from "./token";

const { CDATA_CONTINUES, DISABLE_ESCAPING, USE_CDATA } = ReceiverOptions;

/**
 * An attempt to copy a run of text or the content of an entity. Those can be copied only as a whole, but a stage may
 * split their events in other places than the parser did. So an attempt compares the arriving events with the tape,
 * until it reaches the end of the run or entity.
 */
export class Attempt {
  /** The serial of the attempt's first token, or -1 if there is no attempt. */
  first = -1;
  /** The token that the next event must equal, and how much of its text has been matched. */
  next = 0;
  matched = 0;

  constructor(private readonly tape: () => Tape) {}

  start({ serial }: Token): void {
    this.first = this.next = serial;
    this.matched = 0;
  }

  end(): void {
    this.first = -1;
  }

  /** Whether an attempt can start at a token: not in the middle of an entity's content or of a CDATA section. */
  canStartAt(token: Token): boolean {
    if (token.inEntity) return token.end > token.start;
    const before = this.tape().at(token.serial - 1);
    if (token.kind !== Kind.Text || before === undefined) return false;
    return before.kind !== Kind.Text || (before.properties & CDATA_CONTINUES) === 0;
  }

  /**
   * Whether the attempt has reached the end of a run of text or of an entity's content. False until the next token is
   * read.
   */
  get isWhole(): boolean {
    const tape = this.tape();
    if (this.matched > 0 || this.next === this.first) return false;
    const last = tape.at(this.next - 1);
    const next = tape.at(this.next);
    if (last === undefined || next === undefined) return false;
    return last.inEntity ? next.end > next.start || !next.inEntity : next.kind !== Kind.Text || next.inEntity;
  }

  /**
   * Matches `text` from index `from`, until the text is used up or the attempt is whole, and returns the index reached.
   * On a mismatch it returns -1 and undoes this call's progress, so that the result does not depend on where the parser
   * split the input.
   */
  matchText(text: string, from: number, properties: number): number {
    const { next, matched } = this;
    do {
      const length = this.matchToken(text, from, properties);
      if (length < 0) return this.goBack(next, matched);
      from += length;
      if (from < text.length || (properties & CDATA_CONTINUES) === 0) this.passEndOfCdata();
    } while (from < text.length && !this.isWhole);
    // Copying only the start of the text would cut a CDATA section in two.
    return from < text.length && (properties & USE_CDATA) !== 0 ? this.goBack(next, matched) : from;
  }

  private goBack(next: number, matched: number): -1 {
    this.next = next;
    this.matched = matched;
    return -1;
  }

  /** The parser may end a CDATA section with an empty piece, which a stage that joins text does not pass on. */
  private passEndOfCdata(): void {
    const tape = this.tape();
    const token = tape.at(this.next);
    if (token?.kind !== Kind.Text || token.value !== "") return;
    if (((tape.at(this.next - 1)?.properties ?? 0) & CDATA_CONTINUES) !== 0) this.skipTo(this.next + 1);
  }

  /** Matches the start of a text with the next token's. Returns how many characters, or -1 if they differ. */
  private matchToken(text: string, from: number, properties: number): number {
    const token = this.tape().at(from < text.length ? this.afterEmptyPieces() : this.next);
    if (
      token?.kind !== Kind.Text ||
      ((token.properties ^ properties) & (USE_CDATA | DISABLE_ESCAPING)) !== 0
    ) {
      return -1;
    }
    const { value } = token;
    const length = Math.min(text.length - from, value.length - this.matched);
    const isWhole = length === text.length && length === value.length;
    if (
      isWhole
        ? text !== value
        : text.slice(from, from + length) !== value.slice(this.matched, this.matched + length)
    ) {
      return -1;
    }
    this.next = token.serial;
    this.matched += length;
    if (this.matched === value.length) this.skipTo(this.next + 1);
    return length;
  }

  /**
   * Returns the serial after any empty text tokens, or -1 if they lead into or out of an entity. An empty CDATA section
   * is skipped only on the way to text that matches, so that each match consumes some text.
   */
  private afterEmptyPieces(): number {
    const tape = this.tape();
    const inEntity = tape.at(this.next)?.inEntity;
    let serial = this.next;
    for (; tape.at(serial)?.kind === Kind.Text && tape.at(serial)?.value === ""; serial++) {
      if (tape.at(serial + 1)?.inEntity !== inEntity) return -1;
    }
    return serial;
  }

  skipTo(serial: number): void {
    this.next = serial;
    this.matched = 0;
  }
}
