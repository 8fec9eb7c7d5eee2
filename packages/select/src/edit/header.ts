import { BoundedQueue } from "@xmlpipe/buffers";
import { IS_PART, type Receiver } from "@xmlpipe/receiver";
import type { OpenTag } from "../match/open-tag";

/** The events that each part of a split starts with: the DOCTYPE, and the repeated elements inside their ancestors. */
export class Header {
  readonly events: BoundedQueue;
  /** How many of the stream's open elements it has started. */
  depth = 0;
  /** Whether the first record has come, after which it takes no more elements. */
  isUsed = false;

  constructor(stage: Receiver, properties: number) {
    this.events = new BoundedQueue(stage, "what each part repeats from here");
    this.events.startDocument(properties | IS_PART);
  }

  /** Takes the start tags up to a depth. Those above `repeatedAt` only stand around a repeated element. */
  enter(tags: readonly OpenTag[], depth: number, repeatedDepth: number): void {
    if (this.events.length === 0) this.events.restart(tags[depth - 1].locationId);
    while (this.depth < depth) {
      const tag = tags[this.depth++];
      if (this.depth < repeatedDepth) tag.properties |= IS_PART;
      tag.sendTo(this.events);
    }
  }

  /** An element of the stream ends. */
  leave(depth: number): void {
    if (this.depth < depth) return;
    this.depth--;
    this.events.endElement();
  }
}
