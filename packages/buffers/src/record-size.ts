import { errorAt, heapFullMessage, HeapWatch } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";

/** Values for `what`: each starts an error message that goes on with "is too long". */
export const A_RECORD = "the record that starts here";
export const THE_ROOT = "the root element, which is held in memory,";

/** Checks that what a stage buffers stays within `maxRecordLength` and fits in the heap. */
export class RecordSize {
  private readonly limit: number;
  private readonly heap = new HeapWatch();
  /** How many characters are buffered, and where they start. */
  length = 0;
  locationId = 0;
  /** Up to this length, `check` has nothing to do. */
  nextCheck = 0;

  constructor(
    private readonly stage: Receiver,
    /** Names the buffered content in the error message "`what` is too long". */
    private readonly what: () => string,
    /** How many more bytes of heap the content will soon need. */
    private readonly reserve = (): number => 0,
  ) {
    this.limit = stage.getPipelineConfiguration().getLimits().maxRecordLength;
    this.start(0);
  }

  /** Starts on the next record, which is at `locationId`. */
  start(locationId: number): void {
    this.length = 0;
    this.locationId = locationId;
    this.heap.reset();
    this.nextCheck = Math.min(this.limit, this.heap.nextCheck);
  }

  /** Counts more characters, and throws if they are too many. */
  add(length: number): void {
    this.length += length;
    if (this.length > this.nextCheck) this.check(this.length, this.locationId);
  }

  /** Throws if `length` is too large for the record at `locationId`. It is for a stage that counts by itself. */
  check(length: number, locationId: number): void {
    const { heap, limit, stage } = this;
    if (heap.isFull(length, this.reserve())) {
      throw errorAt(
        stage,
        locationId,
        "limit-exceeded",
        `${heapFullMessage(this.what())}; or select smaller elements`,
      );
    }
    this.nextCheck = Math.min(limit, heap.nextCheck);
    if (length <= limit) return;
    const fault = `${this.what()} is too long: the limit is ${limit.toLocaleString("en-US")}`;
    throw errorAt(stage, locationId, "limit-exceeded", fault, {
      option: "maxRecordLength",
      lead: "select smaller elements, or",
    });
  }
}
