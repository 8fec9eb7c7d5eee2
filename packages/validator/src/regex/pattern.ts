// JavaScript's RegExp backtracks, so `(a*)*b` could take exponential time. This follows all paths through the pattern
// at once, and caches each set of points as a `Position` (a lazy DFA), so that most characters cost one look-up.
import { Counting } from "./counting";
import { parsePattern } from "./parser";
import { type Point, Points } from "./points";

interface Position {
  readonly points: readonly Point[];
  readonly accepts: boolean;
  readonly ascii: (Position | null)[];
  readonly wide: Map<number, Position>;
}

/** Roughly how many words of memory the cached positions may take before the cache is cleared. */
const MOST_CACHED = 2 ** 18;

/** A pattern that matches whole values, in time linear in their length. */
export class Pattern {
  private readonly end: Point;
  private readonly entry: Point;
  private readonly counting: Counting | null;
  private readonly cache = new Map<string, Position>();
  private start: Position | null = null;
  private cacheSize = 0;
  private visit = 0;

  /** Throws a PatternError for a bad pattern. A repetition above `largestUnrolled` uses a counter, and is not unrolled. */
  constructor(
    readonly source: string,
    largestUnrolled = 256,
  ) {
    const points = new Points(parsePattern(source), largestUnrolled);
    ({ end: this.end, entry: this.entry } = points);
    this.counting = points.hasCounters ? new Counting(points) : null;
  }

  test(text: string): boolean {
    if (this.counting !== null) return this.counting.test(text);
    let position = (this.start ??= this.positionOf([this.entry]));
    for (let i = 0; i < text.length; i++) {
      let code = text.charCodeAt(i);
      if (code < 0x80) position = position.ascii[code] ?? this.step(position, code);
      else {
        code = text.codePointAt(i) ?? code;
        if (code > 0xffff) i++;
        position = position.wide.get(code) ?? this.step(position, code);
      }
    }
    return position.accepts;
  }

  private step(from: Position, code: number): Position {
    if (this.cacheSize++ > MOST_CACHED) {
      this.cache.clear();
      this.start = null;
      this.cacheSize = 0;
    }
    const to = this.positionOf(from.points.flatMap(({ has, next }) => (has?.(code) === true ? next : [])));
    if (code < 0x80) from.ascii[code] = to;
    else from.wide.set(code, to);
    return to;
  }

  /** All that can be reached from some points without taking a character. */
  private positionOf(stack: Point[]): Position {
    const visit = ++this.visit;
    const points = [];
    for (let point; (point = stack.pop()) !== undefined;) {
      if (point.seenIn === visit) continue;
      point.seenIn = visit;
      if (point.has !== null || point === this.end) points.push(point);
      else for (const next of point.next) stack.push(next);
    }
    const key = Int32Array.from(points, ({ id }) => id)
      .sort()
      .join();
    let position = this.cache.get(key);
    if (position === undefined) {
      position = {
        points,
        accepts: this.end.seenIn === visit,
        ascii: new Array<null>(0x80).fill(null),
        wide: new Map(),
      };
      this.cache.set(key, position);
      this.cacheSize += 0x80 + 2 * points.length;
    }
    return position;
  }
}
