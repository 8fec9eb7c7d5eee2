// Sorting never moves an event in the queue. It records jumps from one event number to another, and `sendSorted`
// follows them. So the events of a nested list are sent once, not once more for each list around it.
import { BoundedQueue } from "@xmlpipe/buffers";
import type { Receiver } from "@xmlpipe/receiver";

/** The events numbered from `from` up to, but not including, `end`. */
export interface EventRange {
  readonly from: number;
  readonly end: number;
}

/** A queue in which ranges of events can take each other's places. */
export class SortedQueue extends BoundedQueue {
  /** On reaching the event number that is a key, `sendSorted` continues at the number that is its value. */
  private readonly jumps = new Map<number, number>();

  get isReordered(): boolean {
    return this.jumps.size > 0;
  }

  /**
   * Puts `ranges[i]` in the place of `places[i]`. Both list the same ranges: `places` in the old order, `ranges` in
   * the new.
   */
  reorder(places: readonly EventRange[], ranges: readonly EventRange[]): void {
    if (ranges.every((range, i) => range === places[i])) return;
    places.forEach((place, i) => {
      const isAdjacent = i > 0 && places[i - 1].end === place.from;
      this.jumps.set(isAdjacent ? ranges[i - 1].end : place.from, ranges[i].from);
      this.jumps.set(ranges[i].end, place.end);
    });
  }

  /** Sends all events in their new order. */
  sendSorted(to: Receiver): void {
    const { jumps } = this;
    const follow = (number: number): number => jumps.get(number) ?? number;
    for (let number = follow(this.first); number < this.end; number = follow(number + 1)) {
      this.replay(to, number, number + 1);
    }
  }
}
