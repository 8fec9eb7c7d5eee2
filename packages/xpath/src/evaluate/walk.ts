// Follows the steps of a path depth first, so that it can stop at the first match. Where a step can come to a node twice,
// it goes on from there only once, which keeps the work within the number of steps times the number of nodes.
import type { Expression, Filter, Step } from "../model";
import { isParent, type NodeName, type PathElement, type PathNode } from "../nodes";
import type { PathOptions } from "../options";
import { counts, descends } from "../syntax/steps";
import { eachAttribute, eachChild, eachDescendant, eachInLine, type Scan, type Take } from "./axes";
import { passes, passesStep } from "./name-tests";
import { More, type NodeSet } from "./node-set";

/** How much of a path's result is needed. */
export const enum Want {
  Any,
  /** At least the first node. */
  First,
  All,
}

/** What it needs of the evaluator. */
export interface Judge {
  readonly options: PathOptions;
  work: number;
  holds(predicate: Expression, node: PathNode, position: number, size?: number): boolean | undefined;
  withContent(element: PathElement): PathElement;
}

/** One search, which adds to `result`. */
export class Walk implements Scan {
  gaps = 0;
  /** For each step, the nodes that it has come to, and the elements whose descendants it has seen. */
  private visited: { seen: Set<PathNode>; swept: Set<PathNode> }[] | null = null;

  constructor(
    private readonly judge: Judge,
    private readonly result: NodeSet,
    private readonly want: Want,
  ) {}

  /** Takes the steps from index `i` on. Returns whether that found what is wanted, as far as this node can tell. */
  follow(i: number, from: PathNode): boolean {
    const { result, want } = this;
    const { steps, tangledFrom, lastTurn } = result.selection;
    if (i === steps.length) {
      result.nodes.push(from);
      return want === Want.Any || (want === Want.First && result.prefixesBefore(from) === 0);
    }
    const step = steps[i];
    const { axis } = step;
    const mayRepeat = i >= tangledFrom && axis !== "child" && axis !== "attribute";
    const visited = mayRepeat ? ((this.visited ??= [])[i] ??= { seen: new Set(), swept: new Set() }) : null;
    const isCounted = counts(step);
    // Only where the later steps go down does an earlier node lead to an earlier match.
    const stops =
      want === Want.Any || (!isCounted && (lastTurn < i || (lastTurn === i && axis === "following-sibling")));
    let found = false;
    const take = (match: PathNode): boolean => {
      if (visited?.seen.has(match) === true) {
        return !isCounted && this.endsLine(step, from, match, visited.seen, take);
      }
      visited?.seen.add(match);
      if (!this.follow(i + 1, match)) return false;
      found = true;
      return stops;
    };
    if (isCounted) this.counted(step, from).some(take);
    else {
      const narrows = want === Want.First && i + 1 < steps.length && steps[i + 1].axis !== "attribute";
      this.scan(step, from, take, visited?.swept ?? null, narrows);
    }
    return found;
  }

  /** What a step with positions selects. */
  private counted(step: Step, from: PathNode): PathNode[] {
    const matches: PathNode[] = [];
    const { gaps } = this;
    this.scan(step, from, (match) => this.gaps > gaps || matches.push(match) >= step.limit, null, false);
    return this.filter(step, step.unordered, matches, this.gaps === gaps);
  }

  /** A step has come to a node again. Says whether the earlier search has been along the rest of the axis too. */
  private endsLine(step: Step, from: PathNode, node: PathNode, seen: Set<PathNode>, take: Take): boolean {
    if (step.axis === "preceding") {
      // That one has left out its own ancestors.
      eachInLine(
        this,
        step,
        node,
        skippingAncestors(from, (above) => !seen.has(above) && take(above)),
        "ancestor",
      );
    }
    return !descends(step.axis);
  }

  /** The nodes for which the predicates hold, from the one at `first` on. `complete` says that no more will follow these. */
  filter({ predicates }: Filter, first: number, nodes: PathNode[], complete: boolean): PathNode[] {
    for (const predicate of predicates.slice(first)) {
      const size = complete ? nodes.length : undefined;
      const kept = [];
      for (let i = 0; i < nodes.length; i++) {
        const verdict = this.judge.holds(predicate, nodes[i], i + 1, size);
        if (verdict === true) kept.push(nodes[i]);
        if (verdict !== undefined) continue;
        // The positions of the later ones hang on this one.
        this.miss(More.Anywhere);
        complete = false;
        break;
      }
      nodes = kept;
    }
    return nodes;
  }

  matches(step: Step, node: PathNode): boolean {
    const { judge } = this;
    judge.work++;
    if (!passesStep(step, node, judge.options)) return false;
    for (let i = 0; i < step.unordered; i++) {
      if (!(judge.holds(step.predicates[i], node, 0) ?? this.miss(More.Anywhere))) return false;
    }
    return true;
  }

  passesName({ test }: Step, parent: PathElement, index: number): NodeName | null {
    const name = parent.attributeName(index);
    return passes(test, name, parent, this.judge.options) ? name : null;
  }

  sizeOf(element: PathElement): number {
    this.judge.work++;
    return this.judge.withContent(element).childCount;
  }

  reachedEnd(step: Step, element: PathElement): void {
    if (element.complete) return;
    const { steps, lastTurn } = this.result.selection;
    this.miss(lastTurn < 0 || steps.indexOf(step) >= lastTurn ? More.AtEnd : More.Anywhere);
  }

  private miss(more: More): false {
    this.gaps++;
    this.result.expect(more);
    return false;
  }

  private scan(step: Step, from: PathNode, take: Take, swept: Set<PathNode> | null, narrows: boolean): void {
    const { axis } = step;
    if (axis === "child") {
      if (isParent(from)) eachChild(this, step, from, take);
    } else if (axis === "attribute") {
      if (isParent(from)) eachAttribute(this, step, from, take);
    } else if (axis === "self" || axis === "parent") {
      const node = axis === "self" ? from : from.parent;
      if (node !== null && this.matches(step, node)) take(node);
    } else if (descends(axis)) {
      if (axis !== "descendant" && this.matches(step, from) && take(from) && !narrows) return;
      if (isParent(from)) eachDescendant(this, step, from, take, swept, narrows);
    } else eachInLine(this, step, from, axis === "preceding" ? skippingAncestors(from, take) : take);
  }
}

function skippingAncestors(from: PathNode, take: Take): Take {
  const ancestors = new Set<PathNode>();
  for (let above = from.parent; above !== null; above = above.parent) ancestors.add(above);
  return (match) => !ancestors.has(match) && take(match);
}
