// Follows the steps of a path depth first, so that the search can stop at the first match. If a step reaches a node
// twice, the search continues from that node only once. That bounds the work by the number of steps times the number of
// nodes.
import type { Expression, Filter, Step } from "../model";
import { isParent, namespacesOf, type NodeName, type PathElement, type PathNode } from "../nodes";
import type { PathOptions } from "../options";
import { descends, isTagAxis, limitOf, usesPosition } from "../syntax/steps";
import { eachAttribute, eachChild, eachDescendant, eachOnLinearAxis, type OnMatch, type Scan } from "./axes";
import { passes, passesStep } from "./name-tests";
import { More, type NodeSet } from "./node-set";

/** How much of a path's result is needed. */
export const enum Want {
  Any,
  /** At least the first node. */
  First,
  All,
  /** Only how many nodes there are. The path must not be able to reach a node twice. */
  Count,
}

/** What a walk needs from the evaluator. */
export interface PredicateEvaluator {
  readonly options: PathOptions;
  work: number;
  holds(predicate: Expression, node: PathNode, position: number, size?: number): boolean | undefined;
  withContent(element: PathElement): PathElement;
}

/** One search, which adds to `result`. */
export class Walk implements Scan {
  unknowns = 0;
  /** Whether a `descendant` step has matched inside another of its matches. */
  hasNested = false;
  /** For each step, the nodes that it has reached, and the elements whose descendants it has searched. */
  private visited: { seen: Set<PathNode>; searched: Set<PathNode> }[] | null = null;

  constructor(
    private readonly evaluator: PredicateEvaluator,
    private readonly result: NodeSet,
    private readonly want: Want,
  ) {}

  /** Follows the steps from index `i` on. Returns whether the search from this node found enough for `want`. */
  follow(i: number, from: PathNode): boolean {
    const { result, want } = this;
    const { steps, unorderedFrom, lastTurn } = result.selection;
    if (i === steps.length) {
      if (want === Want.Count) result.count++;
      else result.nodes.push(from);
      return want === Want.Any || (want === Want.First && result.prefixesBefore(from) === 0);
    }
    const step = steps[i];
    const { axis } = step;
    const mayRepeat = i >= unorderedFrom && axis !== "child" && !isTagAxis(axis);
    const visited = mayRepeat
      ? ((this.visited ??= [])[i] ??= { seen: new Set(), searched: new Set() })
      : null;
    const isPositional = usesPosition(step);
    // An earlier node leads to an earlier match only if the later steps all go down.
    const stops =
      want === Want.Any ||
      (!isPositional && (lastTurn < i || (lastTurn === i && axis === "following-sibling")));
    let found = false;
    const onMatch = (match: PathNode): boolean => {
      if (visited?.seen.has(match) === true) {
        return !isPositional && this.finishRepeatedAxis(step, from, match, visited.seen, onMatch);
      }
      visited?.seen.add(match);
      if (!this.follow(i + 1, match)) return false;
      found = true;
      return stops;
    };
    if (isPositional) this.matchesWithPositions(step, from).some(onMatch);
    else {
      const searchesInMatch = want === Want.First && i + 1 < steps.length && !isTagAxis(steps[i + 1].axis);
      this.scan(step, from, onMatch, visited?.searched ?? null, searchesInMatch);
    }
    return found;
  }

  /** The nodes that a step with positional predicates selects. */
  private matchesWithPositions(step: Step, from: PathNode): PathNode[] {
    const matches: PathNode[] = [];
    if (step.takesLast && step.axis === "child" && isParent(from) && from.complete) {
      const before = this.unknowns;
      eachChild(this, step, from, (match) => matches.push(match) > 0, true);
      return this.unknowns > before ? [] : this.filter(step, step.positionFreeCount + 1, matches, true);
    }
    const { unknowns } = this;
    const limit = limitOf(step.predicates[step.positionFreeCount], this.evaluator.options.variables);
    this.scan(step, from, (match) => this.unknowns > unknowns || matches.push(match) >= limit, null, false);
    return this.filter(step, step.positionFreeCount, matches, this.unknowns === unknowns);
  }

  /** Called when a step reaches a node again. Returns whether the earlier search covered the rest of the axis too. */
  private finishRepeatedAxis(
    step: Step,
    from: PathNode,
    node: PathNode,
    seen: Set<PathNode>,
    onMatch: OnMatch,
  ): boolean {
    if (step.axis === "preceding") {
      // The earlier search skipped the ancestors of its own start node, so visit those now.
      eachOnLinearAxis(
        this,
        step,
        node,
        skippingAncestors(from, (above) => !seen.has(above) && onMatch(above)),
        "ancestor",
      );
    }
    return !descends(step.axis);
  }

  /** Applies the predicates from index `first` on. `complete` means that no more nodes will follow these. */
  filter({ predicates }: Filter, first: number, nodes: PathNode[], complete: boolean): PathNode[] {
    for (const predicate of predicates.slice(first)) {
      const size = complete ? nodes.length : undefined;
      const kept = [];
      for (let i = 0; i < nodes.length; i++) {
        const holds = this.evaluator.holds(predicate, nodes[i], i + 1, size);
        if (holds === true) kept.push(nodes[i]);
        if (holds !== undefined) continue;
        // The positions of the later nodes depend on this unknown result.
        this.noteUnknown(More.Anywhere);
        complete = false;
        break;
      }
      nodes = kept;
    }
    return nodes;
  }

  matches(step: Step, node: PathNode): boolean {
    const { evaluator } = this;
    evaluator.work++;
    if (!passesStep(step, node, evaluator.options)) return false;
    for (let i = 0; i < step.positionFreeCount; i++) {
      if (!(evaluator.holds(step.predicates[i], node, 0) ?? this.noteUnknown(More.Anywhere))) return false;
    }
    return true;
  }

  passesName({ test }: Step, parent: PathElement, index: number): NodeName | null {
    const name = parent.attributeName(index);
    return passes(test, name, parent, this.evaluator.options) ? name : null;
  }

  sizeOf(element: PathElement): number {
    this.evaluator.work++;
    return this.evaluator.withContent(element).childCount;
  }

  onlyCounts(step: Step): boolean {
    return (
      this.want === Want.Count && step === this.result.selection.steps.at(-1) && step.predicates.length === 0
    );
  }

  noteNested(): void {
    this.hasNested = true;
  }

  reachedEnd(step: Step, element: PathElement): void {
    if (element.complete) return;
    const { steps, lastTurn } = this.result.selection;
    this.noteUnknown(lastTurn < 0 || steps.indexOf(step) >= lastTurn ? More.AtEnd : More.Anywhere);
  }

  private noteUnknown(more: More): false {
    this.unknowns++;
    this.result.expect(more);
    return false;
  }

  private scan(
    step: Step,
    from: PathNode,
    onMatch: OnMatch,
    searched: Set<PathNode> | null,
    searchesInMatch: boolean,
  ): void {
    const { axis } = step;
    if (axis === "child") {
      if (isParent(from)) eachChild(this, step, from, onMatch);
    } else if (axis === "attribute") {
      if (isParent(from)) eachAttribute(this, step, from, onMatch);
    } else if (axis === "namespace") {
      if (isParent(from)) namespacesOf(from).some((node) => this.matches(step, node) && onMatch(node));
    } else if (axis === "self" || axis === "parent") {
      const node = axis === "self" ? from : from.parent;
      if (node !== null && this.matches(step, node)) onMatch(node);
    } else if (descends(axis)) {
      if (axis !== "descendant" && this.matches(step, from) && onMatch(from) && !searchesInMatch) return;
      if (isParent(from)) eachDescendant(this, step, from, onMatch, searched, searchesInMatch);
    } else {
      eachOnLinearAxis(this, step, from, axis === "preceding" ? skippingAncestors(from, onMatch) : onMatch);
    }
  }
}

function skippingAncestors(from: PathNode, onMatch: OnMatch): OnMatch {
  const ancestors = new Set<PathNode>();
  for (let above = from.parent; above !== null; above = above.parent) ancestors.add(above);
  return (match) => !ancestors.has(match) && onMatch(match);
}
