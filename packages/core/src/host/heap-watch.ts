// A tree or a DTD can take a hundred times its length in memory, so no limit on length protects every heap. When V8
// runs out it ends the process. On Node, what builds such things therefore looks at the heap as it grows.
import { findHeap, type Heap } from "./node-heap";

const BYTES_PER_CHARACTER = 100;
/** This many characters of plain text take as much memory as one character of a tree can. */
export const TEXT_PER_TREE = BYTES_PER_CHARACTER / 2;
/** Most records are shorter, and never cause a look. */
const FIRST_CHECK = 2 ** 15;

/** V8's limit. */
export const LONGEST_STRING = 2 ** 29 - 24;

let heap: Heap | null | undefined;

/** Watches the heap while one thing is built. */
export class HeapWatch {
  /** The length beyond which `isFull` has something to look at. */
  nextCheck = FIRST_CHECK;

  /** Starts on the next thing. */
  reset(): void {
    this.nextCheck = FIRST_CHECK;
  }

  /** Whether the thing, now this many characters long, has filled the heap. `reserve` is bytes that it will still need. */
  isFull(length: number, reserve = 0): boolean {
    if (length <= this.nextCheck) return false;
    if (heap === undefined) heap = findHeap();
    if (heap === null) return false;
    const step = heap.size / 200 / BYTES_PER_CHARACTER;
    this.nextCheck = length + step;
    // A small thing is not to blame for a heap that was full before.
    return length > step && heap.isFull(reserve);
  }
}

/** Whether the heap has room for some copies of a text of this length. */
export const hasRoomForText = (length: number, copies: number): boolean =>
  length <= FIRST_CHECK || !new HeapWatch().isFull(length, 2 * length * copies);

/** The reason for the error when `what` has filled the heap. */
export function heapFault(what: string): string {
  const size = Math.round((heap?.size ?? 0) / 2 ** 20);
  return `${what} does not fit in Node's heap of ${size} MB, which NODE_OPTIONS=--max-old-space-size=MB raises`;
}
