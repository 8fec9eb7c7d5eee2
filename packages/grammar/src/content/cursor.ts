import { listOf } from "../reporter";
import type { Leaf, State } from "./particle";

/** After a fault, this many children must fit before the next is told. So two that changed places give one message. */
const CHILDREN_TO_TRUST = 2;

/** Follows the children of one element, and finds its footing again after a fault. */
export class ContentCursor<Name, Term extends Leaf<Name>> {
  private state!: State<Name, Term>;
  private doubt = 0;

  reset(start: State<Name, Term>): void {
    this.state = start;
    this.doubt = 0;
  }

  /** Takes a child, and returns its leaf. If it returns null, call `skip`. */
  accept(name: Name): Term | null {
    const step = this.state.step(name);
    if (step === null) return null;
    this.state = step.state;
    if (this.doubt > 0) this.doubt--;
    return step.leaf;
  }

  /** Gets past a child that was not accepted. Returns the leaf that it would match elsewhere, if any. */
  skip(name: Name, shown: string, report: (fault: string) => void): Term | null {
    if (this.doubt === 0) report(`found <${shown}>, but expected ${this.expectation()}`);
    this.doubt = CHILDREN_TO_TRUST;
    const step = this.state.skipTo(name);
    this.state = step?.state ?? this.state;
    return step?.leaf ?? null;
  }

  /** What is wrong if the element ends here, or null. */
  faultAtEnd(): string | null {
    return this.state.mayEnd || this.doubt > 0
      ? null
      : `the element ends, but expected ${this.expectation()}`;
  }

  private expectation(): string {
    const labels = [...new Set(this.state.expected().map(({ label }) => label))];
    if (!this.state.mayEnd) {
      return labels.length === 0 ? "a choice of nothing, which no content can meet" : listOf(labels);
    }
    return labels.length === 0 ? "no more elements" : `${listOf(labels)}, or the end of the element`;
  }
}
