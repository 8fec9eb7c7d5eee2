import { errorAt, heapFullMessage, HeapWatch } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";

/** Values for `what`: each starts an error message that goes on with "is too long". */
export const A_RECORD = "the record that starts here";
export const THE_ROOT = "the root element is held whole, and";

/** Checks that what a stage buffers stays within `maxRecordLength` and fits in the heap. */
export class RecordSize {
  private readonly limit: number;
  private readonly heap = new HeapWatch();
  /** Up to this length, the caller need not call `check`. */
  safe = 0;

  constructor(
    private readonly stage: Receiver,
    /** Names the buffered content in the error message "`what` is too long". */
    private readonly what: () => string,
  ) {
    this.limit = stage.getPipelineConfiguration().getLimits().maxRecordLength;
    this.reset();
  }

  /** Starts on the next record. */
  reset(): void {
    this.heap.reset();
    this.safe = Math.min(this.limit, this.heap.nextCheck);
  }

  /** Throws if `length` is too large for the record at `locationId`. `reserve` is how many more bytes it will need. */
  check(length: number, locationId: number, reserve = 0): void {
    const { heap, limit, stage } = this;
    if (heap.isFull(length, reserve)) {
      throw errorAt(
        stage,
        locationId,
        "limit-exceeded",
        `${heapFullMessage(this.what())}; or select smaller elements`,
      );
    }
    this.safe = Math.min(limit, heap.nextCheck);
    if (length <= limit) return;
    const fault = `${this.what()} is too long: the limit is ${limit.toLocaleString("en-US")}`;
    throw errorAt(stage, locationId, "limit-exceeded", fault, {
      option: "maxRecordLength",
      lead: "select smaller elements, or",
    });
  }
}
