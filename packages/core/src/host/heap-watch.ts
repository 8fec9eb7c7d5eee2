// A tree or a DTD can take a hundred times its length in memory, so no length limit protects every heap, and V8 ends
// the process when memory runs out. On Node, code that builds such structures therefore checks the heap as they grow.
import { findHeap, type Heap } from "./node-heap";

const BYTES_PER_CHARACTER = 100;
/** This many characters of plain text take as much memory as one character of a tree can. */
export const TEXT_PER_TREE = BYTES_PER_CHARACTER / 2;
/** The length at which the heap is first checked. Most records are shorter, and so cost no check. */
const FIRST_CHECK = 2 ** 15;

/** V8's limit on the length of a string. */
export const LONGEST_STRING = 2 ** 29 - 24;

let heap: Heap | null | undefined;

/** Watches the heap while one structure, such as a record or a DTD, is built. */
export class HeapWatch {
  /** Up to this length, `isFull` returns false without checking the heap. */
  nextCheck = FIRST_CHECK;

  /** Starts again for the next structure. */
  reset(): void {
    this.nextCheck = FIRST_CHECK;
  }

  /**
   * Whether the structure, now `length` characters long, has filled the heap. `reserve` is how many more bytes it
   * will need.
   */
  isFull(length: number, reserve = 0): boolean {
    if (length <= this.nextCheck) return false;
    if (heap === undefined) heap = findHeap();
    if (heap === null) return false;
    const step = heap.size / 200 / BYTES_PER_CHARACTER;
    this.nextCheck = length + step;
    // A small structure is not to blame for a heap that was full before.
    return length > step && heap.isFull(reserve);
  }
}

/** Whether the heap has room for some copies of a text of this length. */
export const hasRoomForText = (length: number, copies: number): boolean =>
  length <= FIRST_CHECK || !new HeapWatch().isFull(length, 2 * length * copies);

/** The error message for when `what` has filled the heap. */
export function heapFullMessage(what: string): string {
  const size = Math.round((heap?.size ?? 0) / 2 ** 20);
  return `${what} does not fit in Node's heap of ${size} MB; to raise that, set NODE_OPTIONS=--max-old-space-size=MB`;
}
