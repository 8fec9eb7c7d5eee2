import type { CharacterClass } from "./classes";
import { type Expression, PatternError } from "./parser";

/** How often a part that is counted may occur. */
interface Counter {
  readonly min: number;
  readonly max: number;
}

/**
 * A state of the pattern's automaton (an NFA). With `has`, it consumes one character. Without, it leads to all of
 * `next` and consumes none.
 */
export interface Point {
  readonly id: number;
  readonly has: CharacterClass | null;
  readonly next: Point[];
  /** The counter of the repetition that this point is in. */
  readonly counter: Counter | null;
  /** Whether this point decides between leaving that repetition (`next[0]`) and repeating it (`next[1]`). */
  readonly isHead: boolean;
  seenIn: number;
  /** The lowest count, at or above the minimum, with which the point was reached in the visit `seenIn`. */
  count: number;
}

const MOST_POINTS = 200_000;

const sizeOf = ({ min, max }: Counter): number => (max === Infinity ? min : max);

/** The largest count in an expression. */
function largestIn(expression: Expression): number {
  if (expression.kind === "class") return 0;
  if (expression.kind === "repeat") return Math.max(sizeOf(expression), largestIn(expression.body));
  return expression.parts.reduce((most, part) => Math.max(most, largestIn(part)), 0);
}

function mayBeEmpty(expression: Expression): boolean {
  if (expression.kind === "class") return false;
  if (expression.kind === "repeat") return expression.min === 0 || mayBeEmpty(expression.body);
  return expression.kind === "choice"
    ? expression.parts.some(mayBeEmpty)
    : expression.parts.every(mayBeEmpty);
}

/**
 * Compiles a pattern to points. A small repetition is unrolled. A large one uses a counter, unless it contains a
 * larger one or is inside a counted one.
 */
export class Points {
  hasCounters = false;
  readonly entry: Point;
  readonly end: Point;
  private size = 0;
  private counter: Counter | null = null;

  constructor(
    expression: Expression,
    private readonly largestUnrolled: number,
  ) {
    this.end = this.point(null, []);
    this.entry = this.build(expression, this.end);
  }

  private point(has: CharacterClass | null, next: Point[], isHead = false): Point {
    if (++this.size > MOST_POINTS) {
      throw new PatternError("with its nested counts written out, it has more than 200,000 parts");
    }
    return { id: this.size, has, next, counter: this.counter, isHead, seenIn: 0, count: 0 };
  }

  /** The point from which an expression leads to `next`. */
  private build(expression: Expression, next: Point): Point {
    if (expression.kind === "class") return this.point(expression.has, [next]);
    if (expression.kind !== "repeat") {
      const { kind, parts } = expression;
      return kind === "choice"
        ? this.point(
            null,
            parts.map((part) => this.build(part, next)),
          )
        : parts.reduceRight((after, part) => this.build(part, after), next);
    }
    const { body, min, max } = expression;
    const size = sizeOf(expression);
    let entry = next;
    if (this.counter === null && size > this.largestUnrolled && size >= largestIn(body)) {
      this.hasCounters = true;
      this.counter = { min: mayBeEmpty(body) ? 0 : min, max };
      entry = this.point(null, [next], true);
      entry.next.push(this.build(body, entry));
      this.counter = null;
      return entry;
    }
    if (max === Infinity) {
      entry = this.point(null, [next]);
      entry.next.push(this.build(body, entry));
    } else for (let i = min; i < max; i++) entry = this.point(null, [this.build(body, entry), next]);
    for (let i = 0; i < min; i++) entry = this.build(body, entry);
    return entry;
  }
}
