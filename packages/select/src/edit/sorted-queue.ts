// Sorting never moves an event. It notes jumps between the numbers of held events, which are followed when they are sent.
// So lists within lists are sent once, and not again for each list around them.
import { BoundedQueue } from "@xmlpipe/buffers";
import type { Receiver } from "@xmlpipe/receiver";

/** The events from one number up to another. */
export interface EventRange {
  readonly from: number;
  readonly end: number;
}

/** A queue in which ranges of events can take each other's places. */
export class SortedQueue extends BoundedQueue {
  /** Where sending goes on, when it has come up to an event. */
  private readonly jumps = new Map<number, number>();

  get isReordered(): boolean {
    return this.jumps.size > 0;
  }

  /** Puts each of `ranges` in the place that has its index. `places` are the same ranges in the order of their events. */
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
