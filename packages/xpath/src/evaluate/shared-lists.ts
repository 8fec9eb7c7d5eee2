// `a[not(. = preceding-sibling::a)]` is how XPath 1.0 finds distinct values, and `a[not(following::a > .)]` the greatest. Each `a`
// would gather all the others anew. But what one of them selects is the start of what the next selects, so they share one list.
import type { Selection } from "../model";
import { isParent, type PathElement, type PathNode } from "../nodes";
import { remember } from "./axes";
import { NodeSet } from "./node-set";
import { type PredicateEvaluator, Walk, Want } from "./walk";

/** All that a path can select within one element, from the far end of its axis on. */
interface SharedList {
  readonly set: NodeSet;
  /** For each node, how long the list was when the search entered it, and when it left. */
  readonly lengths: Map<PathNode, number[]>;
}

/** A node joins the list as the search leaves it. So it is not among what its descendants select. */
function buildList(evaluator: PredicateEvaluator, path: Selection, top: PathElement): SharedList {
  const { steps, lastTurn } = path;
  const step = steps[lastTurn];
  const list: SharedList = { set: new NodeSet(path, null), lengths: new Map() };
  const walk = new Walk(evaluator, list.set, Want.All);
  const isBackward = step.axis.startsWith("following");
  const goesInside = !step.axis.endsWith("sibling");
  /** Each node twice: to be entered, and to be left. */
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

/** What a path that `isLine` selects from a node, good for one comparison. Undefined where an ordinary search must tell. */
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
  // A list is not worth making for the first that asks.
  const list = known === undefined ? null : (known ?? buildList(evaluator, path, top));
  remember(top, steps, list);
  const isAttribute = from.kind === "attribute";
  const lengths = list?.lengths.get(isAttribute ? (from.parent as PathElement) : from);
  if (list === null || lengths === undefined) return undefined;
  const [entered, left] = lengths;
  // An element's content follows its attributes.
  list.set.limit = isAttribute && axis === "following" ? left : entered;
  return list.set;
}
