// A way is a point in the pattern, with a count. With a large count, nearly every character leads to a new set of
// ways, so the sets are not cached here. Once the minimum is reached, a lower count accepts all that a higher one
// does, so only the lowest is followed.
import type { Point, Points } from "./points";

type Way = [point: Point, count: number];

/** Matches by a pattern that has counted parts. */
export class Counting {
  private visit = 0;

  constructor(private readonly points: Points) {}

  test(text: string): boolean {
    const { end, entry } = this.points;
    let ways = this.spread([[entry, 0]]);
    for (const character of text) {
      const code = character.codePointAt(0) ?? 0;
      const stack: Way[] = [];
      for (const [point, count] of ways) {
        const isRedundant = count >= (point.counter?.min ?? 0) && count > point.count;
        if (!isRedundant && point.has?.(code) === true) stack.push([point.next[0], count]);
      }
      if (stack.length === 0) return false;
      ways = this.spread(stack);
    }
    return end.seenIn === this.visit;
  }

  /** All that can be reached from some ways without taking a character. */
  private spread(stack: Way[]): Way[] {
    const visit = ++this.visit;
    const ways = [];
    let short: Set<number> | null = null;
    for (let way; (way = stack.pop()) !== undefined;) {
      const [point, count] = way;
      const { counter, next } = point;
      if (count < (counter?.min ?? 0)) {
        const key = count * 2 ** 18 + point.id;
        if ((short ??= new Set()).has(key)) continue;
        short.add(key);
      } else {
        if (point.seenIn === visit && point.count <= count) continue;
        point.seenIn = visit;
        point.count = count;
      }
      if (point.has !== null) ways.push(way);
      else if (!point.isHead || counter === null) for (const each of next) stack.push([each, count]);
      else {
        if (count >= counter.min) stack.push([next[0], 0]);
        if (count < counter.max) stack.push([next[1], count + 1]);
      }
    }
    return ways;
  }
}
