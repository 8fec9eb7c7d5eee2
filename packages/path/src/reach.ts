import type { Expression, Path, PathElement, PathNode, Selection, Step } from "./model";

/** A place, seen from a record: `levels` above the record, or above its outermost ancestor of a name. */
interface Place {
  /** The ancestor's local name, `*` for any, or null for the record itself. */
  readonly ancestor: string | null;
  readonly levels: number;
}

/** An ancestor whose content a path needs. */
export interface Reach extends Place {
  /** The local name of the children that are needed, or null for all the content. */
  readonly child: string | null;
}

const isAbove = ({ ancestor, levels }: Place): boolean => levels > 0 || (levels === 0 && ancestor !== null);

/** The ancestors whose content a path needs when it is asked of a record. */
export function reachesOf(path: Path): Reach[] {
  const reaches: Reach[] = [];

  function visit(expression: Expression, place: Place, needsText: boolean): void {
    if (expression.kind === "path") follow(expression, place, needsText);
    else if (expression.kind === "compare") {
      for (const side of [expression.left, expression.right]) visit(side, place, true);
    } else if (expression.kind !== "constant") {
      const takesText =
        expression.kind === "call" && !["count", "not", "name", "local-name"].includes(expression.name);
      for (const operand of expression.operands) visit(operand, place, takesText);
    }
  }

  function follow({ starts }: Selection, from: Place, needsText: boolean): void {
    for (const start of starts) {
      let place = from;
      for (let step: Step | null = start; step !== null; step = step.next) {
        const { kind, descendant, test } = step;
        if (isAbove(place) && (kind === "element" || kind === "text" || descendant)) {
          reaches.push({ ...place, child: kind === "element" && !descendant ? test.localName : null });
        }
        if (kind === "root" || kind === "ancestor") {
          place = { ancestor: kind === "root" ? null : (test.localName ?? "*"), levels: 0 };
        } else if (kind !== "self") place = { ...place, levels: place.levels + (kind === "parent" ? 1 : -1) };
        for (const predicate of step.predicates) visit(predicate, place, false);
        if (step.next === null && needsText && isAbove(place) && kind !== "attribute") {
          reaches.push({ ...place, child: null });
        }
      }
    }
  }

  follow(path, { ancestor: null, levels: 0 }, true);
  return reaches;
}

/** The local name that a stream's path gives the element some levels above its matches, or null if it may have any. */
export function nameAbove({ starts }: Path, levels: number): string | null {
  const names = starts.map((start) => {
    const steps = [];
    for (let step: Step | null = start; step !== null; step = step.next) steps.unshift(step);
    return steps.slice(0, levels).some(({ descendant }) => descendant)
      ? null
      : (steps.at(levels)?.test.localName ?? null);
  });
  return names.every((name) => name === names[0]) ? names[0] : null;
}

/** Whether a step, or one after it, is `..` or `ancestor::`. */
export function goesUp(start: Step | null): boolean {
  let step = start;
  while (step !== null && step.kind !== "parent" && step.kind !== "ancestor") step = step.next;
  return step !== null;
}

/**
 * The ancestor that a path's first steps go up to, or null if they stay below. Unless the path uses the root, it selects
 * the same from all the nodes that have this one.
 */
export function sharedAncestor(start: Step, from: PathNode): PathElement | null {
  let step: Step | null = start.kind === "self" ? start.next : start;
  let above: PathElement | null | undefined;
  for (; step?.kind === "parent" && above !== null; step = step.next) above = (above ?? from).parent;
  if (step?.kind !== "ancestor" || above === null) return above ?? null;
  const name = step.test.localName ?? "";
  do above = (above ?? from).parent;
  while (above !== null && !above.name.localName.endsWith(name));
  return above;
}
