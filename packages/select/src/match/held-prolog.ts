import { type Event, EventQueue } from "@xmlpipe/buffers";
import { errorAt } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";

/** After this many characters of comments and instructions, the DOCTYPE is sent without waiting for the root. */
const MAX_HELD_LENGTH = 2 ** 17;
/** Added for each comment or instruction, so that empty ones count too. */
const EVENT_OVERHEAD = 16;

/**
 * Buffers a DOCTYPE, and the comments and instructions after it, until the stage knows whether it keeps the root
 * element. A DOCTYPE without a root could not be parsed.
 */
export class HeldProlog {
  readonly dtd = new EventQueue();
  private readonly markup = new EventQueue();
  private length = 0;

  constructor(
    private readonly stage: Receiver,
    private readonly locationId: number,
  ) {}

  /** Buffers a comment or an instruction. Returns false once the buffer is full. */
  addMarkup(send: Event, length: number): boolean {
    this.markup.relay(send);
    this.length += length + EVENT_OVERHEAD;
    return this.length < MAX_HELD_LENGTH;
  }

  release(to: Receiver, keepsRoot: boolean): void {
    if (keepsRoot) this.dtd.drain(to);
    else {
      const message =
        "the DOCTYPE is left out, because the root element was removed; to keep it, select only elements inside the root";
      this.stage.getPipelineConfiguration().warn(errorAt(this.stage, this.locationId, "left-out", message));
    }
    this.markup.drain(to);
  }
}
