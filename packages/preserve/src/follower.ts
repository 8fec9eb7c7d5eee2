import { ReceiverOptions } from "@xmlpipe/receiver";
import { Attempt } from "./attempt";
import { Copier } from "./copier";
import type { Finder } from "./finder";
import type { Source } from "./source";
import type { Splicer } from "./splicer";
import type { Range } from "./tape";
import { Kind, type Token } from "./token";

/** Text is copied in parts beyond this many tokens or characters, so that the tape need not keep a run of any length. */
const MAX_TOKENS = 2 ** 14;
const MAX_CHARACTERS = 2 ** 18;

/**
 * Runs the attempts on text and on the content of entities. A successful attempt is copied, and a failed one is
 * rewritten.
 */
export class Follower {
  private readonly attempt = new Attempt(() => this.source.tape);
  private readonly copier: Copier;

  constructor(
    private readonly source: Source,
    private readonly splicer: Splicer,
    private readonly finder: Finder,
  ) {
    this.copier = splicer.copier;
  }

  characters(text: string, locationId: number, properties: number): void {
    const { attempt } = this;
    if (text === "" && (properties & ReceiverOptions.USE_CDATA) === 0) return;
    let from = 0;
    do {
      if (attempt.first >= 0 && attempt.isWhole) this.endAttempt();
      let end = attempt.first >= 0 ? attempt.matchText(text, from, properties) : -1;
      if (end < 0) {
        this.abandonAttempt();
        if (this.startAttempt(Kind.Text, from === 0 ? locationId : 0)) {
          end = attempt.matchText(text, from, properties);
        }
      }
      if (end < 0) {
        this.abandonAttempt();
        this.splicer.writeText(text.slice(from), locationId, properties);
        return;
      }
      from = end;
    } while (from < text.length);
    this.copyLongText();
  }

  /**
   * Starts an attempt at the token of a location, or else at the copier's cursor. Returns false if neither is possible.
   */
  private startAttempt(kind: Kind, locationId: number): boolean {
    const { attempt, copier } = this;
    if (this.source.hasEntities) this.copyEmptyEntities();
    let token = this.finder.locate(locationId);
    const next = this.splicer.mayCopy ? this.source.tape.at(copier.cursor) : undefined;
    // The pieces of a text that a stage has joined and cut again all have the location of the first.
    const before = this.source.tape.at(copier.cursor - 1)?.kind;
    const continuesText = next?.kind === Kind.Text && (before === Kind.Text || before === Kind.Gap);
    if (token?.kind !== kind || (token.serial < copier.cursor && continuesText)) token = next;
    if (token?.kind !== kind || (token.inEntity && !this.splicer.mayCopyReferences)) return false;
    if (!(this.splicer.inCdata && copier.follows(token)) && !attempt.canStartAt(token)) return false;
    attempt.start(token);
    return true;
  }

  private copyEmptyEntities(): void {
    const { copier, source } = this;
    for (;;) {
      const gap = source.tape.at(copier.cursor);
      if (
        gap?.kind !== Kind.Gap ||
        !gap.inEntity ||
        !copier.follows(gap) ||
        !this.splicer.mayCopyReferences
      ) {
        return;
      }
      copier.copy(gap, gap);
    }
  }

  /**
   * Matches an event other than text against an entity's content, and returns whether it matched. `same` returns the
   * event's last token if the given token equals the event. On a mismatch, any attempt is ended.
   */
  matchInEntity(kind: Kind, locationId: number, same: (token: Token) => Token | undefined): boolean {
    const { attempt, source } = this;
    if (attempt.first >= 0 && attempt.isWhole) this.endAttempt();
    if (!source.hasEntities) return this.abandonAttempt();
    if (attempt.first < 0 && (kind === Kind.End || !this.startAttempt(kind, locationId))) {
      this.copyEmptyEntities();
      return false;
    }
    const token = source.tape.at(attempt.next);
    const last = attempt.matched === 0 && token?.kind === kind && token.inEntity ? same(token) : undefined;
    if (last === undefined) {
      // The event may be the first of the next reference.
      const isCarriedOver = attempt.next > attempt.first || attempt.matched > 0;
      this.abandonAttempt();
      return isCarriedOver && this.matchInEntity(kind, locationId, same);
    }
    attempt.skipTo(last.serial + 1);
    return true;
  }

  endAttempt(): void {
    if (this.attempt.first >= 0 && this.attempt.isWhole) this.copyAttempt(true);
    else this.abandonAttempt();
  }

  /** Copies what the attempt has matched. */
  private copyAttempt(isWhole: boolean): void {
    const { attempt } = this;
    const { tape } = this.source;
    const first = tape.at(attempt.first) as Token;
    const last = tape.at(attempt.next - 1) as Token;
    const isWholeRun =
      isWhole && !first.inEntity && !isText(tape.at(first.serial - 1)) && !isText(tape.at(last.serial + 1));
    if (this.splicer.copyText(first, last, isWholeRun)) attempt.end();
    else this.abandonAttempt();
  }

  private copyLongText(): void {
    const { attempt } = this;
    const { tape } = this.source;
    if (attempt.next - attempt.first < 2 || attempt.matched > 0) return;
    const first = tape.at(attempt.first) as Token;
    const last = tape.at(attempt.next - 1) as Token;
    if (
      !first.inEntity &&
      (attempt.next - attempt.first > MAX_TOKENS || last.end - first.start > MAX_CHARACTERS)
    ) {
      this.copyAttempt(false);
    }
  }

  /** Ends an attempt by rewriting what it has matched. Always returns false, so that a caller can return the result. */
  private abandonAttempt(): false {
    const { attempt } = this;
    const { first, matched, next } = attempt;
    if (first < 0) return false;
    const { tape } = this.source;
    attempt.end();
    for (let serial = first; serial < next; serial++) this.splicer.rewrite(tape.at(serial) as Token);
    const last = matched > 0 ? tape.at(next) : undefined;
    if (last !== undefined) this.splicer.rewriteText(last, matched);
    return false;
  }

  beforeEviction(): Range | null {
    const { attempt } = this;
    if (attempt.first >= 0 && attempt.isWhole) this.endAttempt();
    this.copier.write();
    return attempt.first < 0 ? null : [attempt.first, attempt.next];
  }
}

/** Whether a token is text or comes from an entity, and so belongs to the neighbouring run of text. */
const isText = (token: Token | undefined): boolean =>
  token !== undefined && (token.kind === Kind.Text || token.inEntity);
