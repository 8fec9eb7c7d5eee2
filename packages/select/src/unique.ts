import { errorAt } from "@xmlpipe/errors";
import { isLayout } from "@xmlpipe/filters/internal";
import { type Event, Space } from "@xmlpipe/gathering";
import { heapFault, HeapWatch } from "@xmlpipe/host";
import { detach } from "@xmlpipe/lexical";
import type { PathOptions } from "@xmlpipe/path";
import { BaseReceiver, type Stage } from "@xmlpipe/receiver";
import { keyedStage, type KeySource } from "./keys";
import { type Key, MatchTaker } from "./match-taker";

/** V8 refuses a set of 2 ** 24, and needs room for two tables while one grows. */
const LARGEST_SET = 2 ** 22;

const NOWHERE = new BaseReceiver();

/** Drops each match whose key has come before, with its line if it has one to itself. */
class RepeatDropper extends MatchTaker {
  private seen: Set<Key>[] = [];
  private heap = new HeapWatch();
  private length = 0;
  private depth = 0;
  /** The depth of the element being dropped, or 0. */
  private droppedAt = 0;
  /** The white space since the last markup; null once there is other text. */
  private space: Space | null = null;
  /** The indentation of a dropped element that started a line, until it shows whether more is on that line. */
  private indent: string | null = null;

  override open(): void {
    this.depth = this.droppedAt = 0;
    this.space = new Space();
    this.indent = null;
    this.forget();
    super.open();
  }

  override startDocument(properties: number): void {
    if (this.depth === 0) this.forget();
    super.startDocument(properties);
  }

  protected enter(key: Key | undefined, locationId: number): void {
    this.depth++;
    if (this.droppedAt !== 0) return;
    if (key === undefined || key === null || this.isNew(key, locationId)) return this.endSpace();
    this.takeIndent();
    this.droppedAt = this.depth;
    this.out = NOWHERE;
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.droppedAt !== 0) return;
    if (isLayout(text, properties) && this.space?.add(text, locationId, properties) === true) return;
    if (this.space !== null) this.endSpace();
    this.space = null;
    this.next.characters(text, locationId, properties);
  }

  override endElement(): void {
    if (this.droppedAt === 0) this.endSpace();
    this.out.endElement();
    if (this.droppedAt === this.depth--) [this.droppedAt, this.out] = [0, this.next];
  }

  protected relay(event: Event): void {
    if (this.droppedAt === 0) this.endSpace();
    event(this.out);
  }

  private forget(): void {
    this.seen = [new Set()];
    this.heap = new HeapWatch();
    this.length = 0;
  }

  private isNew(key: string | number, locationId: number): boolean {
    const { seen } = this;
    if (seen.some((keys) => keys.has(key))) return false;
    if (seen[0].size === LARGEST_SET) seen.unshift(new Set());
    seen[0].add(typeof key === "string" ? detach(key) : key);
    if (!this.heap.isFull((this.length += String(key).length + 1))) return true;
    throw errorAt(this, locationId, "limit-exceeded", heapFault("the list of distinct keys"));
  }

  /** An element goes. What stands before it on its line waits. */
  private takeIndent(): void {
    const space = (this.space ??= new Space());
    const lineStart = space.text.lastIndexOf("\n") + 1;
    if (this.indent !== null && lineStart === 0) return space.drain(null);
    if (lineStart === 0) return space.drain(this.next);
    if (this.indent !== null) space.drain(null, space.text.indexOf("\n") + 1);
    space.drain(this.next, space.text.lastIndexOf("\n") + 1);
    this.indent = space.text;
    space.drain(null);
  }

  private endSpace(): void {
    const { indent } = this;
    const space = (this.space ??= new Space());
    if (indent !== null) {
      const lineEnd = space.text.indexOf("\n") + 1;
      space.drain(null, lineEnd || space.text.length);
      if (lineEnd === 0 && indent !== "") this.next.characters(indent, 0, 0);
      this.indent = null;
    }
    if (space.text !== "") space.drain(this.next);
  }
}

/**
 * Keeps the first match with each key in a document, and drops the later ones. A match that has no key stays. From one
 * match to the next, it holds only the keys.
 */
export function unique(path: string, key: KeySource, options: PathOptions = {}): Stage {
  return keyedStage("unique", path, key, options, (next) => new RepeatDropper(next));
}
