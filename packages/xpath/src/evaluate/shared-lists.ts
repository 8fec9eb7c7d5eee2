// `a[not(. = preceding-sibling::a)]` is how XPath 1.0 finds distinct values, and `a[not(following::a > .)]` the
// greatest. Collecting the other nodes again for each `a` would take quadratic time. But the nodes for one `a` are a
// prefix of the nodes for its neighbour, so all of them share one list.
import type { Selection } from "../model";
import { isInTag, isParent, type PathElement, type PathNode } from "../nodes";
import { remember } from "./axes";
import { NodeSet } from "./node-set";
import { type PredicateEvaluator, Walk, Want } from "./walk";

/** All the nodes that a path can select within one element, starting at the far end of the axis. */
interface SharedList {
  readonly set: NodeSet;
  /** For each node, the length of the list when the search entered the node, and when the search left it. */
  readonly lengths: Map<PathNode, number[]>;
}

/** A node is added when the search leaves it, so that it is not among the nodes that its descendants select. */
function buildList(evaluator: PredicateEvaluator, path: Selection, top: PathElement): SharedList {
  const { steps, lastTurn } = path;
  const step = steps[lastTurn];
  const list: SharedList = { set: new NodeSet(path, null, evaluator.options), lengths: new Map() };
  const walk = new Walk(evaluator, list.set, Want.All);
  const isBackward = step.axis.startsWith("following");
  const goesInside = !step.axis.endsWith("sibling");
  /** Each node is pushed twice: once to be entered, and once to be left. */
  const pending: PathNode[] = [];
  const enter = (parent: PathElement): void => {
    for (let i = 0, size = walk.sizeOf(parent); i < size; i++) {
      const child = parent.childAt(isBackward ? i : size - 1 - i);
      if (child !== null) pending.push(child, child);
    }
  };
  enter(top);
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    const { length } = list.set.nodes;
    const lengths = list.lengths.get(node);
    if (lengths === undefined) {
      list.lengths.set(node, [length]);
      if (goesInside && isParent(node)) enter(node);
    } else {
      lengths.push(length);
      if (walk.matches(step, node)) walk.follow(lastTurn + 1, node);
    }
  }
  return list;
}

/**
 * Returns the nodes that a path with `isLinear` selects from a node. The result is valid for one comparison only.
 * Returns undefined if an ordinary search is needed.
 */
export function partOfSharedList(
  evaluator: PredicateEvaluator,
  path: Selection,
  from: PathNode | null,
): NodeSet | undefined {
  const { steps, lastTurn } = path;
  const { axis } = steps[lastTurn];
  if (axis.startsWith("ancestor")) return undefined;
  for (let i = 0; i < lastTurn; i++) from &&= from.parent;
  let top = from?.parent;
  if (!axis.endsWith("sibling")) while (top?.parent) top = top.parent;
  if (from === null || top?.complete !== true || top.lacksContent) return undefined;
  const known = top.answers?.get(steps) as SharedList | null | undefined;
  // The list is built on the second request, as a single request does not repay the work.
  const list = known === undefined ? null : (known ?? buildList(evaluator, path, top));
  remember(top, steps, list);
  const lengths = list?.lengths.get(isInTag(from) ? from.parent : from);
  if (list === null || lengths === undefined) return undefined;
  const [entered, left] = lengths;
  // An element's content follows its attributes.
  list.set.limit = isInTag(from) && axis === "following" ? left : entered;
  return list.set;
}
