import { Evaluator } from "./evaluator";
import type { Path, PathElement, Step } from "./model";
import { passes } from "./name-tests";
import type { PathOptions } from "./options";
import { stepReporter } from "./step-reporter";
import { isPosition } from "./values";

/** An element of a stream. */
export interface Subject extends PathElement {
  readonly nameCode: number;
}

/**
 * Follows a path as elements open and close. Each open element has a frame of the steps that are active in it, with
 * no step twice, so the work for an element is bounded by the length of the path whatever the depth.
 */
export class Matcher {
  readonly evaluator: Evaluator;
  /** The frames, end to end. */
  private readonly active: Step[];
  /** Beside each active step: how many children have reached each of its predicates. */
  private readonly positions: (number[] | null)[] = [];
  /** Beside each active step: how many of its predicates hold for the element that is about to be entered. */
  private readonly passed: number[] = [];
  private decided = false;
  private readonly frameStarts: number[] = [];
  private start = 0;
  private end: number;
  /** For each step, the number of the last element in which it was made active. */
  private readonly activatedIn: number[];
  private element = 0;
  /** For each step, its name test's result by name code. */
  private readonly verdicts: ((boolean | undefined)[] | undefined)[] = [];
  /** The same, for the steps after `//` that count no positions. */
  private readonly ignorable: Matcher["verdicts"] = [];
  private readonly report: ((step: Step, uri: string) => void) | null;

  constructor(
    path: Path,
    private readonly options: PathOptions,
  ) {
    this.evaluator = new Evaluator(path, options, null);
    this.report = options.onStep ? stepReporter(options.onStep) : null;
    this.active = [...path.starts];
    this.end = this.active.length;
    this.activatedIn = new Array<number>(path.stepCount).fill(0);
  }

  /** Tries the predicates on the element that is to be entered next. Returns false if that takes more of its content. */
  decide(subject: Subject): boolean {
    for (let i = this.start; i < this.end; i++) {
      const step = this.active[i];
      if (step.predicates.length > 0 && this.namePasses(step, subject) && !this.tryPredicates(i, subject)) {
        return false;
      }
    }
    return (this.decided = true);
  }

  /** Goes into an element, and says whether the path selects it. If the path looks around, `decide` must come first. */
  enter(subject: Subject): boolean {
    const { active, start, end } = this;
    this.frameStarts.push(start);
    this.start = end;
    this.element++;
    let selected = false;
    for (let i = start; i < end; i++) {
      const step = active[i];
      if (step.descendant) this.activate(step);
      if (step.kind !== "element" || !this.namePasses(step, subject)) continue;
      if (step.predicates.length > 0 && !this.predicatesHold(i, subject)) continue;
      this.report?.(step, subject.name.uri);
      if (step.next === null) selected = true;
      else this.activate(step.next);
    }
    this.decided = false;
    return selected;
  }

  /**
   * Whether it is known that an element of this name changes nothing here: no step matches it, and the same steps are
   * active within it as around it. Such an element need not be entered.
   */
  ignores(nameCode: number): boolean {
    for (let i = this.start; i < this.end; i++) {
      if (this.ignorable[this.active[i].id]?.[nameCode] !== false) return false;
    }
    return true;
  }

  /** Counts the positions of top-level elements from 1 again. */
  restart(): void {
    this.positions.length = 0;
  }

  /** Comes out of the current element. */
  leave(): void {
    this.end = this.start;
    this.start = this.frameStarts.pop() ?? 0;
  }

  /** The steps for attributes and text that are to be tried on the current element. */
  valueSteps(): Step[] {
    return this.active.slice(this.start, this.end).filter(({ kind }) => kind !== "element");
  }

  /** Counts one of those as matched, for a stage that makes the value. */
  noteMatch(step: Step): void {
    this.report?.(step, "");
  }

  /** Whether the path selects an attribute of the current element. */
  selectsAttribute(subject: Subject, index: number): boolean {
    let selected = false;
    for (let i = this.start; i < this.end; i++) {
      const step = this.active[i];
      if (
        step.kind !== "attribute" ||
        !passes(step.test, subject.attributeName(index), subject, this.options)
      ) {
        continue;
      }
      this.report?.(step, "");
      selected = true;
    }
    return selected;
  }

  /** Whether the path selects the current element's own text. */
  selectsText(): boolean {
    let selected = false;
    for (let i = this.start; i < this.end; i++) {
      if (this.active[i].kind !== "text") continue;
      this.report?.(this.active[i], "");
      selected = true;
    }
    return selected;
  }

  private activate(step: Step): void {
    if (this.activatedIn[step.id] === this.element) return;
    this.activatedIn[step.id] = this.element;
    this.positions[this.end] = null;
    this.active[this.end++] = step;
  }

  private namePasses(step: Step, subject: Subject): boolean {
    const { id, test } = step;
    // A prefix can mean another URI at each element.
    if (test.prefix !== null) return passes(test, subject.name, subject, this.options);
    let verdicts = this.verdicts[id];
    if (verdicts === undefined) {
      verdicts = this.verdicts[id] = [];
      if (step.descendant && !step.predicates.some(isPosition)) this.ignorable[id] = verdicts;
    }
    return (verdicts[subject.nameCode] ??= passes(test, subject.name, subject, this.options));
  }

  /** It counts no position yet, so that it can be tried again. */
  private tryPredicates(index: number, subject: Subject): boolean {
    const { predicates } = this.active[index];
    const counts = this.positions[index];
    let passed = 0;
    for (; passed < predicates.length; passed++) {
      const verdict = this.evaluator.holds(predicates[passed], subject, (counts?.[passed] ?? 0) + 1);
      if (verdict === undefined) return false;
      if (!verdict) break;
    }
    this.passed[index] = passed;
    return true;
  }

  private predicatesHold(index: number, subject: Subject): boolean {
    if (!this.decided) this.tryPredicates(index, subject);
    const { predicates } = this.active[index];
    const passed = this.passed[index];
    const counts = (this.positions[index] ??= predicates.map(() => 0));
    for (let k = 0; k <= passed && k < counts.length; k++) counts[k]++;
    return passed === predicates.length;
  }
}
