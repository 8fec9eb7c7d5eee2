import { byCodePoints } from "@xmlpipe/lexical";
import type { Receiver } from "@xmlpipe/receiver";
import { BoundedQueue } from "./bounded-queue";
import type { Key } from "./match-taker";

export const enum Kind {
  Space,
  Comment,
  Element,
  Other,
}

interface Child {
  readonly kind: Kind;
  /** The number of its first event. */
  readonly from: number;
  readonly key: Key | undefined;
  /** For white space: how many line ends it has. */
  lines: number;
}

/** The events of a match with its comments. */
interface Block {
  readonly key: Key;
  readonly from: number;
  readonly end: number;
}

const rankOf = (key: Key): number => (key === null ? 0 : typeof key === "number" ? 1 : 2);

function byKeys({ key: a }: Block, { key: b }: Block): number {
  if (typeof a === "string" && typeof b === "string") return byCodePoints(a, b);
  return rankOf(a) - rankOf(b) || Number(Number(a) > Number(b)) - Number(Number(a) < Number(b));
}

/** Children that wait to be sorted. The matches take each other's places, and all else stays where it is. */
export class Siblings {
  hasMatch = false;
  /** The location of the first. */
  startAt = 0;
  private children: Child[] = [];
  private queue: BoundedQueue;

  constructor(private readonly stage: Receiver) {
    this.queue = this.newQueue();
  }

  get isEmpty(): boolean {
    return this.children.length === 0;
  }

  /** How many characters they have. */
  get length(): number {
    return this.isEmpty ? 0 : this.queue.length;
  }

  /** A child starts. Returns where its events go. */
  add(kind: Kind, locationId: number, key: Key | undefined): Receiver {
    const { children, queue } = this;
    if (children.length === 0) queue.restart((this.startAt = locationId));
    this.startAt ||= locationId;
    this.hasMatch ||= key !== undefined;
    if (kind !== children.at(-1)?.kind || kind === Kind.Comment || kind === Kind.Element) {
      children.push({ kind, from: queue.end, key, lines: 0 });
    }
    return queue;
  }

  /** Notes a piece of the white space that was added last. */
  countLines(text: string): void {
    const space = this.children[this.children.length - 1];
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) space.lines++;
  }

  /** Sends them in their new order, and lets them go. */
  drain(to: Receiver): void {
    const { children, queue } = this;
    if (children.length === 0) return;
    if (this.hasMatch) {
      const places = children.flatMap(({ key }, i) => (key === undefined ? [] : this.blockAt(i, key)));
      let sent = queue.first;
      [...places].sort(byKeys).forEach(({ from, end }, i) => {
        queue.replay(to, sent, places[i].from);
        queue.replay(to, from, end);
        sent = places[i].end;
      });
      queue.replay(to, sent);
      this.queue = this.newQueue();
    } else queue.drain(to);
    this.children = [];
    this.hasMatch = false;
  }

  private newQueue(): BoundedQueue {
    return new BoundedQueue(this.stage, "the list that is sorted from here");
  }

  /** A match takes along the comments that start the lines just above it, and those that end its own line. */
  private blockAt(index: number, key: Key): Block {
    const { children } = this;
    const linesAt = (i: number): number => (children[i] as Child | undefined)?.lines ?? 0;
    const isBetween = (i: number, mostLines: number): boolean =>
      i in children && children[i].kind <= Kind.Comment && linesAt(i) <= mostLines;
    let [first, last] = [index, index];
    for (let i = index - 1; isBetween(i, 1); i--) {
      if (children[i].kind === Kind.Comment && linesAt(i - 1) > 0) first = i;
    }
    while (isBetween(last + 1, 0)) last++;
    if (linesAt(first - 1) === 0 || linesAt(last + 1) === 0) last = index;
    return { key, from: children[first].from, end: children.at(last + 1)?.from ?? this.queue.end };
  }
}
