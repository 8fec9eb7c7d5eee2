import { type Event, Space } from "@xmlpipe/buffers";
import { detach, errorAt, heapFault, HeapWatch } from "@xmlpipe/core";
import { isPlainSpace, LayoutGate } from "@xmlpipe/filters";
import { BaseReceiver, type Stage } from "@xmlpipe/receiver";
import { KeepLineFlag } from "../match/keep-line-flag";
import type { EditOptions } from "../match/path-filter";
import { keyedStage, type KeySource } from "./keys";
import { type Key, MatchConsumer } from "./marker";

/** V8 refuses a set of 2 ** 24, and needs room for two tables while one grows. */
const MAX_SET_SIZE = 2 ** 22;

const NOWHERE = new BaseReceiver();

/** Drops each match whose key has come before, with its line if it has one to itself and that is layout. */
class RepeatDropper extends MatchConsumer {
  private seen: Set<Key>[] = [];
  private heap = new HeapWatch();
  private length = 0;
  private depth = 0;
  /** The depth of the element being dropped, or 0. */
  private droppedDepth = 0;
  /** The white space since the last markup; null once there is other text. */
  private space: Space | null = null;
  /** If `space` starts with the indentation of a dropped element: the length of that. */
  private indentLength: number | null = null;
  private readonly keepLine = new KeepLineFlag();

  constructor(private readonly gate: LayoutGate) {
    super(gate);
  }

  override open(): void {
    this.depth = this.droppedDepth = 0;
    this.space = new Space();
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

  protected relay(event: Event): void {
    if (this.droppedDepth === 0) this.endSpace();
    event(this.out);
  }

  private clearKeys(): void {
    this.seen = [new Set()];
    this.heap = new HeapWatch();
    this.length = 0;
  }

  private addIfNew(key: string | number, locationId: number): boolean {
    const { seen } = this;
    if (seen.some((keys) => keys.has(key))) return false;
    if (seen[0].size === MAX_SET_SIZE) seen.unshift(new Set());
    seen[0].add(typeof key === "string" ? detach(key) : key);
    this.length += String(key).length + 1;
    if (!this.heap.isFull(this.length)) return true;
    throw errorAt(this, locationId, "limit-exceeded", heapFault("the list of distinct keys"));
  }

  /** An element goes. If it starts a line, its indentation waits until it shows whether more is on that line. */
  private holdIndent(): void {
    const space = (this.space ??= new Space());
    const followsRemovedLine = this.removeEmptyLine(space);
    if (this.indentLength !== null) return;
    const lineStart = space.text.lastIndexOf("\n") + 1;
    if (lineStart === 0 && !followsRemovedLine) return space.drain(this.next);
    space.drain(this.next, lineStart);
    this.indentLength = space.text.length;
  }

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

  /** Removes the line of a dropped element, if that has ended with nothing else on it. Returns whether it has. */
  private removeEmptyLine(space: Space): boolean {
    const length = this.indentLength === null ? 0 : space.text.indexOf("\n") + 1;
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
 * Keeps the first match with each key in a document, and drops the later ones. A match that has no key stays. From one
 * match to the next, it holds only the keys.
 */
export function unique(path: string, key: KeySource, options: EditOptions = {}): Stage {
  return keyedStage("unique", path, key, options, (next) => new RepeatDropper(new LayoutGate(next, options)));
}
