import { type Event, EventQueue, EventRelay } from "@xmlpipe/buffers";
import { checkValue, RECEIVER } from "@xmlpipe/core";
import type { PipelineConfiguration, Receiver } from "@xmlpipe/receiver";

/** A receiver's configuration, or null if it has not been given one. */
function configurationOf(receiver: Receiver): PipelineConfiguration | null {
  try {
    return receiver.getPipelineConfiguration();
  } catch {
    return null;
  }
}

/** Keeps a stream in memory, to send it again any number of times within the same run of the program. */
export class Recorder extends EventRelay {
  private events = new EventQueue();
  /** Whether the events start with `open`, and so are a whole stream. */
  private hasOpen = false;

  /**
   * Sends what was recorded, with its name pool and locations. A stream that failed is not closed. A part of a stream,
   * such as one element that a filter has held back, can be sent into a run that is under way.
   */
  replay(receiver: Receiver): void {
    checkValue(receiver, RECEIVER, "the receiver");
    const pipe = configurationOf(this);
    // Setting a receiver up again would start a new run for it.
    if (this.hasOpen || (pipe !== null && pipe !== configurationOf(receiver))) {
      receiver.setPipelineConfiguration(this.getPipelineConfiguration());
      receiver.setSystemId(this.getSystemId());
    }
    this.events.replay(receiver);
  }

  /** Forgets any earlier stream, whose codes may be from another pool. */
  override open(): void {
    this.events = new EventQueue();
    this.hasOpen = true;
    super.open();
  }

  protected relay(event: Event): void {
    event(this.events);
  }
}
