import { type NamePool, type PipelineConfiguration, type Subtree } from "@xmlpipe/receiver";
import { Evaluator } from "../evaluate/evaluator";
import { passes, passesStep } from "../evaluate/name-tests";
import {
  attributeAt,
  isInTag,
  isParent,
  namespacesOf,
  type PathElement,
  type PathNode,
  type PathValue,
  sortKeyOf,
} from "../nodes";
import type { PathOptions } from "../options";
import { isTagAxis } from "../syntax/steps";
import { countsLocally, type Path, type Rest, type StreamStep } from "./plan";
import { stepReporter } from "./step-reporter";
import { SubtreeTest } from "./subtree-test";

/** An element of a stream. */
export interface Subject extends PathElement {
  readonly nameCode: number;
}

/** Stands for the positions of a `following-sibling` step while no earlier sibling has matched the step before it. */
const NOT_REACHED: number[] = [];

/**
 * Follows a path as elements open and close. Each open element has a frame: the steps that are active in that element.
 * No step is in a frame twice, so the work for an element is bounded by the length of the path, whatever the depth.
 *
 * In `key/following-sibling::value`, both steps are in the parent's frame, with `value` first. A child is therefore
 * tried on `value` before its match of `key` can switch that step on, and so never counts as its own sibling.
 */
export class Matcher {
  readonly evaluator: Evaluator;
  /** The text of the document node, if the path has selected that. No event stands for it. */
  documentText: string | null = null;
  private readonly held: readonly StreamStep[];
  private readonly decidesValues: boolean;
  /** All frames in one array. The current frame runs from `start` to `end`. */
  private readonly active: StreamStep[] = [];
  /** Parallel to `active`: how many children have reached each predicate of the step. */
  private readonly positions: (number[] | null)[] = [];
  /** By step id: the same counts for the whole document, as `(//a)[1]` needs. */
  private readonly totals: (number[] | undefined)[] = [];
  /** Parallel to `active`: how many of the step's predicates hold for the node that was last tried. */
  private readonly passed: number[] = [];
  /**
   * `decided` is the last element that `decide` finished. `chosen` is the last text, comment or instruction that it
   * finished, if the path selects that node.
   */
  decided: PathElement | null = null;
  chosen: PathValue | null = null;
  private readonly frameStarts: number[] = [];
  private start = 0;
  private end = 0;
  /** For each step, the number of the last element in which it was made active. */
  private readonly activatedIn: number[];
  private elementNumber = 0;
  /** For each step, its name test's result by name code. */
  private readonly testResults: ((boolean | undefined)[] | undefined)[] = [];
  /** `testResults`, but only for the steps after `//` that count no positions among siblings. */
  private readonly ignorable: Matcher["testResults"] = [];
  private readonly subtreeTest = new SubtreeTest();
  private readonly report: ((step: StreamStep, uri: string) => void) | null;

  constructor(
    private readonly path: Path,
    private readonly options: PathOptions,
    pipe: PipelineConfiguration | null = null,
  ) {
    this.evaluator = new Evaluator(path, options, pipe);
    this.held = path.held;
    this.decidesValues = path.decidesValues;
    this.report = options.onStep ? stepReporter(options.onStep) : null;
    this.activatedIn = new Array<number>(path.steps.length).fill(0);
    this.restart();
  }

  /** Tries the path on the next node. Returns the step that needs more of the stream first, or null once decided. */
  decide(node: Subject | PathValue): StreamStep | null {
    const { active, start, end } = this;
    for (let i = start; i < end && this.held.length > 0; i++) {
      const { rest } = active[i];
      if (rest && isTrigger(rest, node) && !this.evaluateRest(active[i], node.parent as PathElement)) {
        return active[i];
      }
    }
    for (let i = start; i < end; i++) {
      const step = active[i];
      const { next, predicates } = step;
      const holdsWhole = next?.rest?.triggers.size === 0;
      if (
        (predicates.length === 0 && !holdsWhole) ||
        this.positions[i] === NOT_REACHED ||
        !(isParent(node) ? this.elementPasses(step, node) : this.passes(step, node))
      ) {
        continue;
      }
      if (!this.tryPredicates(i, node)) return step;
      if (holdsWhole && this.passed[i] === predicates.length && !this.evaluateRest(next, node)) return next;
    }
    if (isParent(node)) this.decided = node;
    else this.chosen = this.selectValue(node) ? node : null;
    return null;
  }

  /** Enters an element, and returns whether the path selects it. If the path has `needsLookahead`, call `decide` first. */
  enter(subject: Subject): boolean {
    const { active, start, end, decided } = this;
    this.frameStarts.push(start);
    this.start = end;
    this.elementNumber++;
    this.chosen = null;
    let selected = false;
    for (let i = start; i < end; i++) {
      const step = active[i];
      if (step.descendant) this.activate(step);
      if (!this.elementPasses(step, subject) || this.positions[i] === NOT_REACHED) continue;
      if (step.predicates.length > 0) {
        if (decided === null) this.tryPredicates(i, subject);
        if (!this.count(i)) continue;
      }
      if (step.next?.axis === "following-sibling") this.restartSiblingStep(i - 1);
      if (this.advance(step, subject)) selected = true;
    }
    if (decided?.marks === undefined) return selected;
    for (const step of this.held) {
      if (decided.marks.has(step) && this.advance(step, subject)) selected = true;
    }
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
    return !this.decidesValues;
  }

  /** Whether the path can match, or count, something in an element that is about to start. */
  looksInto(subtree: Subtree, pool: NamePool): boolean {
    if (this.decidesValues) return true;
    for (let i = this.start; i < this.end; i++) {
      if (this.positions[i] !== NOT_REACHED && this.subtreeTest.mayMatch(this.active[i], subtree, pool)) {
        return true;
      }
    }
    return false;
  }

  /** Whether any step, active or not, could match in a subtree. */
  namesAnyOf(subtree: Subtree, pool: NamePool): boolean {
    return this.path.steps.some((step) =>
      this.subtreeTest.mayMatch(step, subtree, pool, !isTagAxis(step.axis) || step.descendant),
    );
  }

  /** Counts the positions of top-level elements from 1 again. */
  restart(): void {
    this.end = this.totals.length = 0;
    this.elementNumber++;
    for (const step of this.path.starts) this.activate(step);
  }

  /** Leaves the current element. */
  leave(): void {
    this.end = this.start;
    this.start = this.frameStarts.pop() ?? 0;
    this.chosen = null;
  }

  /** The steps that are to be tried on the current element's attributes and children. */
  activeSteps(): StreamStep[] {
    return this.active.slice(this.start, this.end);
  }

  /** Reports a step to `onStep` as matched. A stage that creates a missing value calls this too. */
  noteMatch(step: StreamStep): void {
    this.report?.(step, "");
  }

  /** The indexes of the selected attributes of the element that has just been entered. */
  selectedAttributes(tag: Subject): number[] {
    const subject = this.decided ?? tag;
    const indexes = [];
    for (let index = 0; index < subject.attributeCount; index++) {
      if (this.selectsInTag(subject, index, null)) indexes.push(index);
    }
    return indexes;
  }

  /** The selected namespaces of the element that has just been entered. */
  selectedNamespaces(tag: Subject): PathValue[] {
    const subject = this.decided ?? tag;
    const isWanted =
      subject.marks !== undefined || this.activeSteps().some(({ axis }) => axis === "namespace");
    if (!isWanted) return [];
    return namespacesOf(subject).filter((node) => this.selectsInTag(subject, node.index, node));
  }

  /** Whether the path selects a namespace, or if that is null, the attribute with this index. */
  private selectsInTag(subject: PathElement, index: number, namespace: PathValue | null): boolean {
    const kind = namespace === null ? "attribute" : "namespace";
    let selected = subject.marks?.has(sortKeyOf(kind, index)) === true;
    for (let i = this.start; i < this.end; i++) {
      const step = this.active[i];
      if (step.axis !== kind || step.next !== null || (step.type !== kind && step.type !== "node")) continue;
      const name = namespace?.name ?? subject.attributeName(index);
      if (!passes(step.test, name, subject, this.options)) continue;
      if (step.predicates.length > 0) {
        this.tryPredicates(i, namespace ?? attributeAt(subject, index, name));
        if (!this.count(i)) continue;
      }
      this.noteMatch(step);
      selected = true;
    }
    return selected;
  }

  /** Whether the path selects the text, comment or instruction that is coming. */
  selects(kind: PathValue["kind"], target = ""): boolean {
    if (this.decidesValues) return this.chosen?.kind === kind;
    let selected = false;
    for (let i = this.start; i < this.end; i++) {
      const step = this.active[i];
      const { axis, type, test, next } = step;
      if ((type !== kind && type !== "node") || next !== null || isTagAxis(axis)) continue;
      if ((test.localName ?? target) !== target) continue;
      this.noteMatch(step);
      selected = true;
    }
    return selected;
  }

  /** The counterpart of `enter` for a text, comment or instruction. Returns whether the path selects the node. */
  private selectValue(node: PathValue): boolean {
    let selected = this.held.some((step) => step.next === null && node.marks?.has(step));
    for (let i = this.start; i < this.end; i++) {
      const step = this.active[i];
      if (!this.passes(step, node) || (step.predicates.length > 0 && !this.count(i)) || step.next !== null) {
        continue;
      }
      this.noteMatch(step);
      selected = true;
    }
    return selected;
  }

  /**
   * Evaluates a step's rest on its holder, once, and marks the selected nodes. Returns false until the holder is
   * complete.
   */
  private evaluateRest(step: StreamStep, holder: PathNode): boolean {
    const rest = step.rest as Rest;
    if (!holder.complete || holder.marks?.has(rest) === true) return holder.complete;
    (holder.marks ??= new Set()).add(rest);
    for (const node of this.evaluator.valueOf(rest.selection, holder) as PathNode[]) {
      if (!isInTag(node)) (node.marks ??= new Set()).add(step);
      else if (step.next === null) (node.parent.marks ??= new Set()).add(sortKeyOf(node.kind, node.index));
      if (node.kind === "document") this.documentText = step.next ? this.documentText : node.text;
      else if (node.kind !== "element") this.noteMatch(step);
    }
    return true;
  }

  /** Switches on the `following-sibling` step at an index of `active`, and counts its positions from here. */
  private restartSiblingStep(index: number): void {
    this.positions[index] = null;
  }

  /** Activates the next step after a step has matched an element. Returns whether the step was the last. */
  private advance(step: StreamStep, subject: Subject): boolean {
    this.report?.(step, subject.name.uri);
    if (step.next !== null && step.next.axis !== "following-sibling") this.activate(step.next);
    return step.next === null;
  }

  private activate(step: StreamStep): void {
    if (this.activatedIn[step.id] === this.elementNumber) return;
    this.activatedIn[step.id] = this.elementNumber;
    if (step.next?.axis === "following-sibling") this.activate(step.next);
    this.positions[this.end] = step.axis === "following-sibling" ? NOT_REACHED : null;
    this.active[this.end++] = step;
  }

  /** Whether an element passes a step's test. */
  private elementPasses(step: StreamStep, subject: Subject): boolean {
    return this.testResults[step.id]?.[subject.nameCode] ?? this.testAndCache(step, subject);
  }

  private testAndCache(step: StreamStep, subject: Subject): boolean {
    const { id, test, type, descendant } = step;
    const result = this.passes(step, subject);
    // A prefix can mean another URI at each element.
    if (test.prefix !== null) return result;
    const testResults = (this.testResults[id] ??= []);
    if (descendant && type === "element" && !countsLocally(step)) this.ignorable[id] = testResults;
    return (testResults[subject.nameCode] = result);
  }

  /** Whether a child of any kind passes a step's test. The result is not cached. */
  private passes(step: StreamStep, node: PathNode): boolean {
    return !isTagAxis(step.axis) && step.rest === null && passesStep(step, node, this.options);
  }

  /**
   * The counters that give the position for predicate `k` of an active step: those of the document, or of the parent.
   */
  private countsOf(index: number, k: number): number[] {
    const { id, countsFrom, predicates } = this.active[index];
    if (k >= countsFrom) return (this.totals[id] ??= predicates.map(() => 0));
    return (this.positions[index] ??= predicates.map(() => 0));
  }

  /**
   * Evaluates an active step's predicates on a node. Returns false if a result is not known yet. No counter changes, so
   * the same node can be tried again.
   */
  private tryPredicates(index: number, node: PathNode): boolean {
    const { predicates, positionFreeCount } = this.active[index];
    let passed = 0;
    for (; passed < predicates.length; passed++) {
      const position = passed < positionFreeCount ? 0 : this.countsOf(index, passed)[passed] + 1;
      const result = this.evaluator.holds(predicates[passed], node, position);
      if (result === undefined) return false;
      if (!result) break;
    }
    this.passed[index] = passed;
    return true;
  }

  /** Counts the node that was last tried, and returns whether all the predicates hold for it. */
  private count(index: number): boolean {
    const { predicates, positionFreeCount } = this.active[index];
    const passed = this.passed[index];
    for (let k = positionFreeCount; k <= passed && k < predicates.length; k++) this.countsOf(index, k)[k]++;
    return passed === predicates.length;
  }
}

/**
 * Whether holding must start at this child. A prefix is cut off, as without namespace processing it is part of the
 * local name.
 */
function isTrigger({ triggers }: Rest, { kind, name: { localName } }: PathNode): boolean {
  return (
    triggers.has(null) || (kind === "element" && triggers.has(localName.slice(localName.indexOf(":") + 1)))
  );
}
