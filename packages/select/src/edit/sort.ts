import type { Event } from "@xmlpipe/buffers";
import { isPlainSpace } from "@xmlpipe/filters";
import {
  asHeld,
  type Receiver,
  sendSkipped,
  SKIP,
  type Stage,
  type Subtree,
  WANTS,
  wantsEvents,
} from "@xmlpipe/receiver";
import type { EditOptions } from "../match/path-filter";
import { keyedStage, type KeySource } from "./keys";
import { type Key, MatchConsumer } from "./match-consumer";
import { ChildKind, Siblings } from "./siblings";
import { SortedQueue } from "./sorted-queue";

/** Comments before the first match are held, since they may move with it. This limits them, in characters. */
const MAX_LEADING_LENGTH = 2 ** 16;

/** Holds the children of an element from its first match on, and passes them on sorted at its end. */
class Sorter extends MatchConsumer {
  /** By depth, the children of each open element. */
  private siblingsByDepth: Siblings[] = [];
  private depth = 0;
  /** All the held events, at any depth. */
  private queue!: SortedQueue;
  /** The depth of the outermost element whose children are held; null while nothing is. */
  private heldDepth: number | null = null;
  /** The locations of the first and the latest child that are held. */
  private firstLocation = 0;
  private latestLocation = 0;

  override open(): void {
    this.siblingsByDepth = [new Siblings()];
    this.depth = this.latestLocation = 0;
    this.heldDepth = null;
    this.queue = this.newQueue();
    this.getPipelineConfiguration().declareHeld(() =>
      this.heldDepth === null ? null : [this.firstLocation, this.latestLocation],
    );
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
    this.add(ChildKind.Element, locationId, key);
    this.siblingsByDepth[++this.depth] ??= new Siblings();
  }

  override characters(text: string, locationId: number, properties: number): void {
    const isSpace = isPlainSpace(text, properties);
    const to = this.add(isSpace ? ChildKind.Space : ChildKind.Other, locationId);
    if (isSpace) this.siblingsByDepth[this.depth].countLines(text);
    to.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.add(ChildKind.Comment, locationId).comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.add(ChildKind.Other, locationId).processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.add(ChildKind.Other, locationId).skippedEntity(name, locationId);
  }

  override endElement(): void {
    this.release();
    this.depth--;
    this.out.endElement();
  }

  [WANTS](subtree: Subtree): boolean {
    return subtree.isHeld || wantsEvents(this.next, this.heldDepth === null ? subtree : asHeld(subtree));
  }

  [SKIP](subtree: Subtree): void {
    const wasHolding = this.heldDepth !== null;
    const to = this.add(ChildKind.Element, subtree.locationId);
    if (to === this.queue) this.queue.addSubtree(subtree);
    else sendSkipped(to, wasHolding ? asHeld(subtree) : subtree);
  }

  protected relay(event: Event): void {
    event(this.add(ChildKind.Other, 0));
  }

  /** Called when a child of the current element starts. Returns the receiver for its events. */
  private add(kind: ChildKind, locationId: number, key?: Key): Receiver {
    const siblings = this.siblingsByDepth[this.depth];
    this.latestLocation = locationId || this.latestLocation;
    if (!siblings.hasMatch && key === undefined) {
      const mayMoveWithMatch = kind === ChildKind.Space || kind === ChildKind.Comment;
      if (!mayMoveWithMatch || (this.heldDepth === this.depth && this.queue.length > MAX_LEADING_LENGTH)) {
        this.release();
      }
      if (!mayMoveWithMatch) return this.out;
    }
    if (this.heldDepth === null) {
      this.heldDepth = this.depth;
      this.firstLocation = locationId;
      this.queue.restart(locationId);
      this.out = this.queue;
    }
    this.firstLocation ||= locationId;
    siblings.add(kind, this.queue.end, key);
    return this.out;
  }

  /** Sorts the current element's children so far, and sends them unless an ancestor's children are held too. */
  private release(): void {
    const { next, queue } = this;
    this.siblingsByDepth[this.depth].sortIn(queue);
    if (this.heldDepth !== this.depth) return;
    if (queue.isReordered) {
      queue.sendSorted(next);
      this.queue = this.newQueue();
    } else queue.drain(next);
    this.heldDepth = null;
    this.out = next;
  }

  private newQueue(): SortedQueue {
    return new SortedQueue(this, "the sorted content that starts here");
  }
}

/**
 * Sorts the matches among each element's children by their keys: numbers by value, and text by code points. Matches
 * with equal keys keep their order, and those without a key come first. The comments just above a match, and after it
 * on its line, move with it. The parent's content is held in memory from the first match on.
 *
 * The parent's content must fit in `maxRecordLength`. A match has no key if the path selects nothing, or if the function
 * returns null, undefined or NaN. You get a warning if no match has a key.
 */
export function sortBy(path: string, key: KeySource, options: EditOptions = {}): Stage {
  return keyedStage("sortBy", path, key, options, (next) => new Sorter(next));
}
