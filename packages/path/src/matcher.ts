import type { Path, PathOptions, Step, Subject } from "./model";
import { stepReporter } from "./step-reporter";
import { attributePasses, holds, passes, type Resolve } from "./tests";

/**
 * Follows a path as elements open and close. Each open element has a frame of the steps that are active in it, with
 * no step twice, so the work for an element is bounded by the length of the path whatever the depth.
 */
export class Matcher {
  /** The frames, end to end. */
  private readonly active: Step[];
  /** Beside each active step: how many children have reached each of its positional predicates. */
  private readonly positions: (number[] | null)[] = [];
  private readonly frameStarts: number[] = [];
  private start = 0;
  private end: number;
  /** For each step, the number of the last element in which it was made active. */
  private readonly activatedIn: number[];
  private element = 0;
  /** For each step, its name test's result by name code. */
  private readonly verdicts: ((boolean | undefined)[] | undefined)[] = [];
  private readonly resolve: Resolve;
  private readonly exactNames: boolean;
  private readonly report: ((step: Step, uri: string) => void) | null;

  constructor(path: Path, { prefixes, exactNames, onStep }: PathOptions, inDocument: Resolve) {
    this.report = onStep ? stepReporter(onStep) : null;
    this.exactNames = exactNames === true;
    this.active = [...path.starts];
    this.end = this.active.length;
    this.activatedIn = new Array<number>(path.stepCount).fill(0);
    this.resolve = prefixes
      ? (prefix) => (Object.hasOwn(prefixes, prefix) ? prefixes[prefix] : inDocument(prefix))
      : inDocument;
  }

  /** Whether nothing inside the current element can match. */
  get exhausted(): boolean {
    return this.start === this.end;
  }

  /** Goes into an element, and says whether the path selects it. */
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
      if (step.predicates.length > 0 && !this.predicatesHold(step, i, subject)) continue;
      this.report?.(step, subject.name.uri);
      if (step.next === null) selected = true;
      else this.activate(step.next);
    }
    return selected;
  }

  /** Comes out of the current element. */
  leave(): void {
    this.end = this.start;
    this.start = this.frameStarts.pop() ?? 0;
  }

  /** Whether the path selects an attribute of the current element. */
  selectsAttribute(subject: Subject, index: number): boolean {
    let selected = false;
    for (let i = this.start; i < this.end; i++) {
      const step = this.active[i];
      if (step.kind !== "attribute" || !attributePasses(step.test, subject, index, this.resolve)) continue;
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

  private namePasses({ id, test }: Step, subject: Subject): boolean {
    const { nameCode } = subject;
    // A prefix can mean another URI at each element.
    const verdicts = nameCode < 0 || test.prefix !== null ? null : (this.verdicts[id] ??= []);
    const known = verdicts?.[nameCode];
    if (known !== undefined) return known;
    const { prefix, uri, localName } = subject.name;
    const verdict =
      !(this.exactNames && test.plain === true && prefix !== "") &&
      passes(test, uri, localName, this.resolve);
    if (verdicts !== null) verdicts[nameCode] = verdict;
    return verdict;
  }

  private predicatesHold({ predicates }: Step, index: number, subject: Subject): boolean {
    return predicates.every((predicate, k) => {
      if (typeof predicate !== "number") return holds(predicate, subject, this.resolve);
      const counts = (this.positions[index] ??= predicates.map(() => 0));
      return ++counts[k] === predicate;
    });
  }
}
