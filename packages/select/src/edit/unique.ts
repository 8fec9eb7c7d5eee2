import { type Event, Space } from "@xmlpipe/buffers";
import { detach, errorAt, heapFullMessage, HeapWatch } from "@xmlpipe/core";
import { blankLinesIn, isPlainSpace, LayoutGate, lengthOfRemovedLines } from "@xmlpipe/filters";
import {
  BaseReceiver,
  sendSkipped,
  SKIP,
  type Stage,
  type Subtree,
  WANTS,
  wantsEvents,
} from "@xmlpipe/receiver";
import { KeepLineFlag } from "../match/keep-line-flag";
import type { EditOptions } from "../match/path-filter";
import { keyedStage, type KeySource } from "./keys";
import { type Key, MatchConsumer } from "./match-consumer";

/**
 * The keys are spread over several sets. V8 limits a Set to about 2 ** 24 entries, and needs two tables while one
 * grows.
 */
const MAX_SET_SIZE = 2 ** 22;

const NOWHERE = new BaseReceiver();

/**
 * Drops each match whose key has been seen before. If the match is alone on its line, the line goes too, unless that
 * white space is content.
 */
class RepeatDropper extends MatchConsumer {
  private seen: Set<Key>[] = [];
  private heap = new HeapWatch();
  private length = 0;
  private depth = 0;
  /** The depth of the element being dropped, or 0. */
  private droppedDepth = 0;
  /** The white space since the last markup; null once there is other text. */
  private space: Space | null = null;
  /** The length of the indentation at the start of `space`, if it belongs to a dropped element; otherwise null. */
  private indentLength: number | null = null;
  /** How many blank lines have been sent above that indentation. */
  private blankLines = 0;
  private keepLine = new KeepLineFlag();

  constructor(private readonly gate: LayoutGate) {
    super(gate);
  }

  override open(): void {
    this.depth = this.droppedDepth = 0;
    this.space = new Space();
    this.keepLine = new KeepLineFlag();
    this.indentLength = null;
    this.clearKeys();
    super.open();
  }

  override startDocument(properties: number): void {
    if (this.depth === 0) this.clearKeys();
    super.startDocument(properties);
  }

  protected enter(key: Key | undefined, locationId: number): void {
    this.depth++;
    if (this.droppedDepth !== 0) return;
    if (key === undefined || key === null || this.addIfNew(key, locationId)) return this.endSpace();
    this.holdIndent();
    this.keepLine.noteRemoval(this.gate.tracker.options);
    this.droppedDepth = this.depth;
    this.out = NOWHERE;
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.droppedDepth !== 0) return;
    properties = this.keepLine.takeInto(properties);
    if (isPlainSpace(text, properties) && this.space?.add(text, locationId, properties) === true) return;
    if (this.space !== null) this.endSpace();
    this.space = null;
    this.next.characters(text, locationId, properties);
  }

  override endElement(): void {
    if (this.droppedDepth === 0) this.endSpace();
    this.out.endElement();
    const endsDropped = this.droppedDepth === this.depth;
    this.depth--;
    if (!endsDropped) return;
    this.droppedDepth = 0;
    this.out = this.next;
  }

  [WANTS](subtree: Subtree): boolean {
    if (subtree.isHeld) return true;
    if (this.droppedDepth !== 0) return false;
    return this.indentLength !== null || this.keepLine.isSet || wantsEvents(this.next, subtree);
  }

  [SKIP](subtree: Subtree): void {
    if (this.droppedDepth !== 0) return;
    this.endSpace();
    sendSkipped(this.next, subtree);
  }

  protected relay(event: Event): void {
    if (this.droppedDepth === 0) this.endSpace();
    event(this.out);
  }

  private clearKeys(): void {
    this.seen = [new Set()];
    this.heap = new HeapWatch();
    this.length = 0;
  }

  /** Remembers a key, and returns true if it is new. Throws if the keys fill the heap. */
  private addIfNew(key: string | number, locationId: number): boolean {
    const { seen } = this;
    if (seen.some((keys) => keys.has(key))) return false;
    if (seen[0].size === MAX_SET_SIZE) seen.unshift(new Set());
    seen[0].add(typeof key === "string" ? detach(key) : key);
    this.length += String(key).length + 1;
    if (!this.heap.isFull(this.length)) return true;
    throw errorAt(this, locationId, "limit-exceeded", heapFullMessage("the list of distinct keys"));
  }

  /**
   * Called when an element is dropped. If it starts a line, its indentation is held until the rest of the line is
   * known.
   */
  private holdIndent(): void {
    const space = (this.space ??= new Space());
    const followsRemovedLine = this.removeEmptyLine(space);
    if (this.indentLength !== null) return;
    const lineStart = space.text.lastIndexOf("\n") + 1;
    if (lineStart === 0 && !followsRemovedLine) return space.drain(this.next);
    // After a removed line, the line end in front of this white space has been sent already.
    this.blankLines = followsRemovedLine
      ? this.blankLines + blankLinesIn(`\n${space.text}`)
      : blankLinesIn(space.text);
    space.drain(this.next, lineStart);
    this.indentLength = space.text.length;
  }

  /** Sends the held white space, when a node that is kept or an end tag follows it. */
  private endSpace(): void {
    const space = (this.space ??= new Space());
    this.removeEmptyLine(space);
    if (this.indentLength !== null) {
      // What follows on the line moves up into the dropped element's place.
      space.drain(this.next, this.indentLength);
      this.indentLength = null;
      this.removeIfLayout(space.take());
    }
    if (space.text !== "") space.drain(this.next);
  }

  /** If the line of a dropped element has ended with nothing else on it, removes the line and returns true. */
  private removeEmptyLine(space: Space): boolean {
    const length = this.indentLength === null ? 0 : lengthOfRemovedLines(space.text, this.blankLines);
    if (length === 0) return false;
    this.indentLength = null;
    this.removeIfLayout(space.take(length));
    return true;
  }

  private removeIfLayout(space: Space): void {
    const { gate } = this;
    if (space.text === "") return;
    const { tracker } = gate;
    const proposal = tracker.propose();
    gate.later(
      (to) => space.drain(tracker.apply(proposal) ? null : to),
      () => tracker.isSettled(proposal),
      space.locationId,
    );
  }
}

/**
 * Keeps the first match with each key in a document, and drops the later ones. A match that has no key stays. Between
 * matches, only the keys are kept in memory.
 */
export function unique(path: string, key: KeySource, options: EditOptions = {}): Stage {
  return keyedStage("unique", path, key, options, (next) => new RepeatDropper(new LayoutGate(next, options)));
}
