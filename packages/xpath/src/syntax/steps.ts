// Makes steps and selections, with what can be known of them before any node is seen.
import {
  AXES,
  type Axis,
  type Expression,
  type Filter,
  type NameTest,
  type Selection,
  type Step,
} from "../model";
import type { PathVariables } from "../options";

export const ANY_NAME: NameTest = { uri: null, localName: null, prefix: null };
export const NO_FILTER: Filter = {
  predicates: [],
  positionFreeCount: 0,
  limit: Infinity,
  takesLast: false,
  needsSize: false,
};

/** Creates a step. Leave out `text` and `at` for a step that is not written in the path. */
export function stepOf(
  axis: Axis,
  type: Step["type"],
  test = ANY_NAME,
  { predicates, positionFreeCount, limit, takesLast, needsSize } = NO_FILTER,
  text = "",
  at = 0,
): Step {
  return { axis, type, test, predicates, positionFreeCount, limit, takesLast, needsSize, text, at };
}

/** The same step along another axis. */
export const along = (axis: Axis, step: Step): Step =>
  stepOf(axis, step.type, step.test, step, step.text, step.at);

/** Whether any of the predicates depends on a position. */
export const usesPosition = ({ predicates, positionFreeCount }: Filter): boolean =>
  positionFreeCount < predicates.length;

/** Whether an axis selects a part of an element's start tag. */
export const isTagAxis = (axis: Axis | undefined): axis is "attribute" | "namespace" =>
  axis === "attribute" || axis === "namespace";

export const descends = (axis: Axis): boolean => axis === "descendant" || axis === "descendant-or-self";
const goesDown = ({ axis }: Step): boolean => AXES.indexOf(axis) <= AXES.indexOf("descendant-or-self");

/** The steps that `//step` expands to. */
export function anywhere(step: Step): Step[] {
  if (step.axis === "child" && !usesPosition(step)) return [along("descendant", step)];
  const type = step.axis === "child" || isTagAxis(step.axis) ? "parent" : "node";
  return [stepOf("descendant-or-self", type, ANY_NAME, NO_FILTER, "//", step.at), step];
}

/** An upper bound on the positions that a predicate accepts, as in `[3]` and `[position() < 4]`; else Infinity. */
export function limitOf(predicate: Expression, variables?: PathVariables): number {
  const isBound =
    predicate.kind === "compare" &&
    /^[<=]/.test(predicate.operator) &&
    predicate.operands[0].kind === "position";
  const bound = isBound ? predicate.operands[1] : predicate;
  const value =
    bound.kind === "variable" ? variables?.[bound.name] : bound.kind === "constant" && bound.value;
  return typeof value === "number" ? value : Infinity;
}

/** Whether a predicate is `[last()]` or `[position() = last()]`. */
export function isLast(predicate: Expression): boolean {
  if (predicate.kind !== "compare" || predicate.operator !== "=") return predicate.kind === "last";
  const kinds = predicate.operands.map(({ kind }) => kind);
  return kinds.includes("position") && kinds.includes("last");
}

/** What is guaranteed about the nodes that some steps select. Each value guarantees less than the one before. */
const enum Shape {
  Single,
  /** In document order, and no node is inside another. */
  Disjoint,
  InOrder,
  Unordered,
}

function shapeAfter({ axis }: Step, shape: Shape): Shape {
  if (axis === "self") return shape;
  if (isTagAxis(axis)) return Shape.Disjoint;
  if (axis === "parent") return shape === Shape.Single ? shape : Shape.Unordered;
  if (axis === "child") return shape <= Shape.Disjoint ? Shape.Disjoint : Shape.Unordered;
  if (descends(axis)) return shape <= Shape.Disjoint ? Shape.InOrder : Shape.Unordered;
  return shape === Shape.Single && axis.startsWith("following") ? Shape.InOrder : Shape.Unordered;
}

export function selectionOf(
  from: Selection["from"],
  steps: readonly Step[],
  filter: Filter | null = null,
): Selection {
  const sources = typeof from === "string" ? [] : from;
  const plainNames = new Set<string>();
  for (const source of filter === null ? sources : []) {
    if (source.kind === "path") for (const name of source.plainNames) plainNames.add(name);
  }
  let shape = typeof from === "string" ? Shape.Single : Shape.InOrder;
  let unorderedFrom = 0;
  let lastTurn = -1;
  steps.forEach((step, i) => {
    const { plain, localName } = step.test;
    if (plain === true && localName !== null) plainNames.add(localName);
    if (shape !== Shape.Unordered) shape = shapeAfter(step, shape);
    if (shape !== Shape.Unordered) unorderedFrom++;
    if (!goesDown(step)) lastTurn = i;
  });
  const leavesSubtree =
    from === "root" ||
    lastTurn >= 0 ||
    sources.some((source) => source.kind !== "path" || source.leavesSubtree);
  const isAbsolute =
    from !== "context" && sources.every((source) => source.kind === "path" && source.isAbsolute);
  const isOrderedIfFlat =
    typeof from === "string" &&
    steps.every(
      (step) =>
        step.axis === "child" ||
        step.axis === "self" ||
        isTagAxis(step.axis) ||
        (step.axis === "descendant" && !usesPosition(step)),
    );
  const isLinear =
    from === "context" &&
    lastTurn >= 0 &&
    steps[lastTurn].axis !== "parent" &&
    !usesPosition(steps[lastTurn]) &&
    steps.slice(0, lastTurn).every(({ text }) => text === "..");
  return {
    kind: "path",
    from,
    filter,
    steps,
    plainNames,
    isAbsolute,
    leavesSubtree,
    unorderedFrom,
    isOrderedIfFlat,
    lastTurn,
    isLinear,
  };
}

/** The steps by which an expression can select something other than elements. */
export function valueSteps(expression: Expression): Step[] {
  if (expression.kind !== "path") return [];
  const { from, steps } = expression;
  const found: Step[] = [];
  for (const step of [...steps].reverse()) {
    const { axis, type } = step;
    if (type === "element" || axis === "parent" || axis === "ancestor") return found;
    if (type !== "node" || (axis !== "self" && axis !== "ancestor-or-self")) found.push(step);
    // A step such as `.` also selects what the step before it did.
    if (type !== "node" || !axis.endsWith("self")) return found;
  }
  return typeof from === "string" ? found : [...found, ...from.flatMap(valueSteps)];
}
