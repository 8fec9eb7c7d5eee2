import { BoundedQueue } from "@xmlpipe/buffers";
import { IS_PART, type Receiver } from "@xmlpipe/receiver";
import type { OpenTag } from "../match/open-tag";

/** The events that each part of a split starts with: the DOCTYPE, and the repeated elements inside their ancestors. */
export class Header {
  readonly events: BoundedQueue;
  /** How many of the input's open elements have their start tag in `events`. */
  depth = 0;
  /** True from the first record on. No more elements are added to the header after that. */
  isUsed = false;

  constructor(stage: Receiver, properties: number) {
    this.events = new BoundedQueue(stage, "the repeated content that starts here");
    this.events.startDocument(properties | IS_PART);
  }

  /**
   * Adds the missing start tags, down to `depth`. Tags above `repeatedDepth` are only ancestors of the repeated
   * element, so they get `IS_PART`.
   */
  enter(tags: readonly OpenTag[], depth: number, repeatedDepth: number): void {
    if (this.events.length === 0) this.events.restart(tags[depth - 1].locationId);
    while (this.depth < depth) {
      const tag = tags[this.depth++];
      if (this.depth < repeatedDepth) tag.properties |= IS_PART;
      tag.sendTo(this.events);
    }
  }

  /** Called when the input's element at `depth` ends. Adds its end tag if the header has its start tag. */
  leave(depth: number): void {
    if (this.depth < depth) return;
    this.depth--;
    this.events.endElement();
  }
}
