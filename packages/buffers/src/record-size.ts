import { errorAt, heapFault, HeapWatch } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";

/** What is kept, as the subject of "is too long". */
export const A_RECORD = "the record that starts here";
export const THE_ROOT = "the root element is held whole, and";

/** Holds what a stage keeps in memory to `maxRecordLength`, and to the heap. */
export class RecordSize {
  private readonly limit: number;
  private readonly heap = new HeapWatch();
  /** Up to this length, `check` has nothing to do. */
  safe = 0;

  constructor(
    private readonly stage: Receiver,
    /** What is being kept, as the subject of a sentence. */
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

  /** Fails if the record at `locationId` is too large at this length. `reserve` is bytes that it will still need. */
  check(length: number, locationId: number, reserve = 0): void {
    const { heap, limit, stage } = this;
    if (heap.isFull(length, reserve)) {
      throw errorAt(
        stage,
        locationId,
        "limit-exceeded",
        `${heapFault(this.what())}; or select smaller elements`,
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
