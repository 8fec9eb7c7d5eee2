// The evaluator takes a path one step at a time, for all nodes. Where only the first match in a tree is wanted, this goes
// depth first instead, and so can stop. That gives document order as long as the nodes of a step do not lie in each other.
import type { Expression, PathElement, PathNode, Step } from "./model";
import { passes } from "./name-tests";
import type { PathOptions } from "./options";
import { inDocumentOrder } from "./order";
import { goesUp } from "./reach";
import { isPosition } from "./values";

/** What it needs of the evaluator. */
export interface Steps {
  readonly options: PathOptions;
  holds(predicate: Expression, node: PathNode, position: number): boolean | undefined;
  withContent(element: PathElement): PathElement;
  /** All that a step and those after it select. */
  allFrom(step: Step, from: PathNode): PathNode[];
}

/** One search. Each method returns true once `take` has. */
export class FirstMatch {
  constructor(
    private readonly steps: Steps,
    private readonly root: PathElement,
    /** Gets the matches in document order, and says whether one is good enough. */
    private readonly take: (match: PathNode) => boolean,
  ) {}

  seek(step: Step | null, node: PathNode): boolean {
    if (step === null) return this.take(node);
    const { kind, next } = step;
    if (kind === "self") return this.seek(next, node);
    if (kind === "parent") return node.parent !== null && this.seek(next, node.parent);
    const { root, steps } = this;
    let found;
    if (kind === "root" && next?.descendant === true && next.kind === "element") {
      if (!passes(next.test, root.name, root, steps.options)) found = this.seek(next, root);
    } else if (kind === "element" && node.kind === "element" && !goesUp(next)) {
      const parent = steps.withContent(node);
      if (!step.descendant) found = this.amongChildren(step, parent);
      else if (!step.predicates.some(isPosition)) found = this.amongDescendants(step, parent);
    }
    return found ?? steps.allFrom(step, node).some(this.take);
  }

  /** Undefined if a predicate needs `last()`, here and below. */
  private amongChildren(step: Step, parent: PathElement): boolean | undefined {
    const wanted = step.test.prefix === null ? step.test.localName : null;
    const positions: number[] = [];
    for (let index = 0, { childCount } = parent; index < childCount; index++) {
      if (wanted !== null && !parent.mayHaveName(index, wanted)) continue;
      const child = parent.childAt(index);
      if (typeof child === "string" || child === null) continue;
      const isMatch = this.matches(step, child, positions);
      if (isMatch === undefined) return undefined;
      if (isMatch && this.seek(step.next, child)) return true;
    }
    return false;
  }

  private amongDescendants(step: Step, top: PathElement): boolean | undefined {
    const { next } = step;
    const staysThere = next === null || (next.kind === "attribute" && !next.descendant);
    const indexes = [0];
    for (let parent = top; indexes.length > 0;) {
      const index = indexes[indexes.length - 1]++;
      if (index >= parent.childCount) {
        indexes.pop();
        if (indexes.length > 0) parent = parent.parent as PathElement;
        continue;
      }
      const child = parent.childAt(index);
      if (typeof child === "string" || child === null) continue;
      const isMatch = this.matches(step, child, []);
      if (isMatch === undefined) return undefined;
      if (isMatch && !staysThere) {
        // What another match within this one leads to may come first.
        const found = [...this.steps.allFrom(next, child), ...this.steps.allFrom(step, child)];
        if (inDocumentOrder(found, child).some(this.take)) return true;
        continue;
      }
      if (isMatch && this.seek(next, child)) return true;
      indexes.push(0);
      parent = child;
    }
    return false;
  }

  /** `positions` counts the siblings that have reached each predicate. */
  private matches(
    { predicates, test }: Step,
    element: PathElement,
    positions: number[],
  ): boolean | undefined {
    if (!passes(test, element.name, element, this.steps.options)) return false;
    for (let i = 0; i < predicates.length; i++) {
      const verdict = this.steps.holds(predicates[i], element, (positions[i] = (positions.at(i) ?? 0) + 1));
      if (verdict !== true) return verdict;
    }
    return true;
  }
}
