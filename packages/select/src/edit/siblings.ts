import { byCodePoints } from "@xmlpipe/core";
import { type ChildShape, firstCommentAbove, lineEndsIn } from "@xmlpipe/filters";
import type { Key } from "./match-consumer";
import type { EventRange, SortedQueue } from "./sorted-queue";

export const enum ChildKind {
  Space,
  Comment,
  Element,
  Other,
}

interface Child {
  readonly kind: ChildKind;
  /** The number of the child's first event in the queue. */
  readonly from: number;
  readonly key: Key | undefined;
  /** For white space: how many line ends it has. */
  lines: number;
}

/** The events of a match with its comments. */
interface Block extends EventRange {
  readonly key: Key;
}

/** Missing keys sort first, then numbers, then strings. */
const rankOf = (key: Key): number => (key === null ? 0 : typeof key === "number" ? 1 : 2);

function byKeys({ key: a }: Block, { key: b }: Block): number {
  if (typeof a === "string" && typeof b === "string") return byCodePoints(a, b);
  if (typeof a !== "number" || typeof b !== "number") return rankOf(a) - rankOf(b);
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/**
 * The children of one element, waiting to be sorted. The matches swap places, and the other children stay where they
 * are.
 */
export class Siblings {
  hasMatch = false;
  private children: Child[] = [];

  /**
   * Adds a child whose first event has the number `from`. Consecutive pieces of the kind `Space`, or `Other`, form
   * one child.
   */
  add(kind: ChildKind, from: number, key: Key | undefined): void {
    const { children } = this;
    this.hasMatch ||= key !== undefined;
    if (kind !== children.at(-1)?.kind || kind === ChildKind.Comment || kind === ChildKind.Element) {
      children.push({ kind, from, key, lines: 0 });
    }
  }

  /** Counts the line ends in a piece of the white space that was added last. */
  countLines(text: string): void {
    this.children[this.children.length - 1].lines += lineEndsIn(text);
  }

  /** Reorders the children in the queue, where they must be the last events. Then clears the list. */
  sortIn(queue: SortedQueue): void {
    if (this.hasMatch) {
      const places = this.children.flatMap(({ key }, i) =>
        key === undefined ? [] : this.blockAt(i, key, queue.end),
      );
      queue.reorder(places, [...places].sort(byKeys));
    }
    if (this.children.length > 0) this.children = [];
    this.hasMatch = false;
  }

  /**
   * Returns the events that move with a match. They include the comments that start the lines just above it, up to a
   * blank line. They also include the comments after it on its line, if that line has nothing else.
   */
  private blockAt(index: number, key: Key, end: number): Block {
    const { children } = this;
    const linesAt = (i: number): number => (children[i] as Child | undefined)?.lines ?? 0;
    const shapeAt = (i: number): ChildShape => {
      const kind = (children[i] as Child | undefined)?.kind;
      if (kind === ChildKind.Comment) return "comment";
      return kind === ChildKind.Space ? linesAt(i) : null;
    };
    const first = firstCommentAbove(index, shapeAt);
    let last = index;
    while (shapeAt(last + 1) === "comment" || shapeAt(last + 1) === 0) last++;
    if (linesAt(first - 1) === 0 || linesAt(last + 1) === 0) last = index;
    return { key, from: children[first].from, end: children.at(last + 1)?.from ?? end };
  }
}
