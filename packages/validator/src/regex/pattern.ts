// JavaScript's own expressions backtrack, so `(a*)*b` could take for ever. This follows all ways through the pattern
// at once, and keeps the sets of ways that it has met, so that most characters cost one look-up.
import type { CharacterClass } from "./classes";
import { type Expression, parsePattern, PatternFault } from "./parser";

/** With a class, it takes one character. Without, it leads to all of `next` at no cost. */
interface Point {
  readonly id: number;
  readonly has: CharacterClass | null;
  readonly next: Point[];
  seenIn: number;
}

interface Position {
  readonly points: readonly Point[];
  readonly accepts: boolean;
  readonly ascii: (Position | null)[];
  readonly wide: Map<number, Position>;
}

const MOST_POINTS = 200_000;
/** Roughly how many words of memory the kept positions may take before they are forgotten. */
const MOST_KEPT = 2 ** 18;

/** A pattern that matches whole values, in time linear in their length. */
export class Pattern {
  private points = 0;
  private readonly end = this.point(null, []);
  private readonly entry: Point;
  private readonly kept = new Map<string, Position>();
  private start: Position | null = null;
  private load = 0;
  private visit = 0;

  /** It throws a PatternFault. */
  constructor(readonly source: string) {
    this.entry = this.build(parsePattern(source), this.end);
  }

  test(text: string): boolean {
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

  private point(has: CharacterClass | null, next: Point[]): Point {
    if (++this.points > MOST_POINTS) {
      throw new PatternFault("with its counts written out, it has more than 200,000 parts");
    }
    return { id: this.points, has, next, seenIn: 0 };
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
    let entry = next;
    if (max === Infinity) {
      entry = this.point(null, [next]);
      entry.next.push(this.build(body, entry));
    } else for (let i = min; i < max; i++) entry = this.point(null, [this.build(body, entry), next]);
    for (let i = 0; i < min; i++) entry = this.build(body, entry);
    return entry;
  }

  private step(from: Position, code: number): Position {
    if (this.load++ > MOST_KEPT) {
      this.kept.clear();
      this.start = null;
      this.load = 0;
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
    let position = this.kept.get(key);
    if (position === undefined) {
      position = {
        points,
        accepts: this.end.seenIn === visit,
        ascii: new Array<null>(0x80).fill(null),
        wide: new Map(),
      };
      this.kept.set(key, position);
      this.load += 0x80 + 2 * points.length;
    }
    return position;
  }
}
