import { isPlainSpace } from "@xmlpipe/filters/internal";
import type { Event } from "@xmlpipe/gathering";
import type { Receiver, Stage } from "@xmlpipe/receiver";
import { keyedStage, type KeySource } from "./keys";
import { type Key, MatchTaker } from "./match-taker";
import type { EditOptions } from "./path-filter";
import { Kind, Siblings } from "./siblings";

/** Comments before the first match wait, as they may move with it; but not more of them than this many characters. */
const LONGEST_LEAD = 2 ** 16;

/** Holds the children of an element from its first match on, and passes them on sorted at its end. */
class Sorter extends MatchTaker {
  /** By depth. All but the innermost are empty, or have a match. */
  private levels: Siblings[] = [];
  private depth = 0;
  /** Where the content of each open element goes. */
  private readonly outs: Receiver[] = [];
  private latestAt = 0;

  override open(): void {
    this.levels = [new Siblings(this)];
    this.depth = this.latestAt = 0;
    this.outs[0] = this.next;
    this.getPipelineConfiguration().declareHeld(() => {
      const first = this.levels.find(({ isEmpty }) => !isEmpty)?.startAt;
      return first === undefined ? null : [first, this.latestAt];
    });
    super.open();
  }

  override endDocument(): void {
    if (this.depth === 0) this.release();
    super.endDocument();
  }

  override close(): void {
    if (this.depth === 0) this.release();
    super.close();
  }

  protected enter(key: Key | undefined, locationId: number): void {
    this.out = this.outs[this.depth + 1] = this.add(Kind.Element, locationId, key);
    this.levels[++this.depth] ??= new Siblings(this);
  }

  override characters(text: string, locationId: number, properties: number): void {
    const isSpace = isPlainSpace(text, properties);
    const to = this.add(isSpace ? Kind.Space : Kind.Other, locationId);
    if (isSpace) this.levels[this.depth].countLines(text);
    to.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.add(Kind.Comment, locationId).comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.add(Kind.Other, locationId).processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.add(Kind.Other, locationId).skippedEntity(name, locationId);
  }

  override endElement(): void {
    this.release();
    this.outs[this.depth--].endElement();
  }

  protected relay(event: Event): void {
    event(this.add(Kind.Other, 0));
  }

  /** A child of the current element starts. Returns where its events go. */
  private add(kind: Kind, locationId: number, key?: Key): Receiver {
    const siblings = this.levels[this.depth];
    this.latestAt = locationId || this.latestAt;
    if (!siblings.hasMatch && key === undefined) {
      const mayLead = kind === Kind.Space || kind === Kind.Comment;
      if (!mayLead || siblings.length > LONGEST_LEAD) this.release();
      if (!mayLead) return this.outs[this.depth];
    }
    return siblings.add(kind, locationId, key);
  }

  private release(): void {
    this.levels[this.depth].drain(this.outs[this.depth]);
  }
}

/**
 * Puts the matches among each element's children in the order of their keys: numbers by value, and text by code points.
 * Equal ones keep their order, and those without a key come first. The comments just above a match and behind it on its
 * line move with it. It holds the parent's content from the first match on.
 */
export function sortBy(path: string, key: KeySource, options: EditOptions = {}): Stage {
  return keyedStage("sortBy", path, key, options, (next) => new Sorter(next));
}
