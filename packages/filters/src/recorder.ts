import { type Event, EventQueue, EventRelay } from "@xmlpipe/buffers";
import { checkValue, RECEIVER } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";

/** Keeps a stream in memory, to send it again any number of times within the same run of the program. */
export class Recorder extends EventRelay {
  private events = new EventQueue();

  /** Sends what was recorded, with its name pool and locations. A stream that failed is not closed. */
  replay(receiver: Receiver): void {
    checkValue(receiver, RECEIVER, "the receiver");
    receiver.setPipelineConfiguration(this.getPipelineConfiguration());
    receiver.setSystemId(this.getSystemId());
    this.events.replay(receiver);
  }

  /** Forgets any earlier stream, whose codes may be from another pool. */
  override open(): void {
    this.events = new EventQueue();
    super.open();
  }

  protected relay(event: Event): void {
    event(this.events);
  }
}
