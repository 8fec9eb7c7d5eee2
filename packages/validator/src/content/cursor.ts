import { listOf } from "../report/wording";
import type { Leaf, State } from "./particle";

/**
 * After an error, this many children must match before another error is reported. So two swapped children give one
 * message.
 */
const CHILDREN_TO_TRUST = 2;

/** Content that does not fit its model. */
export interface Mismatch {
  readonly fault: string;
  /** The names that could stand there. */
  readonly expected: readonly string[];
}

/** Checks the children of one element against its content model, and recovers after an error. */
export class ContentCursor<Name, Term extends Leaf<Name>> {
  private state!: State<Name, Term>;
  private childrenUntilTrusted = 0;
  private reportsAll = false;

  /** With `reportsAll`, it also reports the errors that closely follow another. */
  reset(start: State<Name, Term>, reportsAll = false): void {
    this.state = start;
    this.reportsAll = reportsAll;
    this.childrenUntilTrusted = 0;
  }

  /** Returns the leaf that matches the next child. If it returns null, call `skip`. */
  accept(name: Name): Term | null {
    const step = this.state.step(name);
    if (step === null) return null;
    this.state = step.state;
    if (this.childrenUntilTrusted > 0) this.childrenUntilTrusted--;
    return step.leaf;
  }

  /**
   * Reports a child that `accept` rejected, unless it closely follows another error, and moves on. Returns the leaf
   * that the child would match elsewhere in the model, if any.
   */
  skip(name: Name, shown: string, report: (mismatch: Mismatch) => void): Term | null {
    if (this.childrenUntilTrusted === 0) report(this.mismatch(`found <${shown}>`));
    this.childrenUntilTrusted = this.reportsAll ? 0 : CHILDREN_TO_TRUST;
    const step = this.state.skipTo(name);
    this.state = step?.state ?? this.state;
    return step?.leaf ?? null;
  }

  /** What is wrong if the element ends here, or null. */
  mismatchAtEnd(): Mismatch | null {
    return this.state.mayEnd || this.childrenUntilTrusted > 0 ? null : this.mismatch("the element ends");
  }

  private mismatch(found: string): Mismatch {
    const { state } = this;
    const required = state.required();
    const leaves = [...required, ...state.expected()];
    const labels = [...new Set(leaves.map(({ label }) => label))];
    const optional = labels.splice(new Set(required.map(({ label }) => label)).size);
    let words = listOf(labels) || "an empty choice, which no content can match";
    if (state.mayEnd) {
      words = optional.length === 0 ? "no more elements" : `${listOf(optional)}, or the end of the element`;
    } else if (optional.length > 0) {
      words = `${labels.length > 0 ? `${words}, or before that ` : ""}${listOf(optional)}`;
    }
    const expected = [...new Set(leaves.flatMap(({ label, names }) => names ?? label.slice(1, -1)))];
    return { fault: `${found}, but expected ${words}`, expected };
  }
}
