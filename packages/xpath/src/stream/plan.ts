// Divides a path into steps that can be matched on a stream, and a rest for which content must be held. The package's
// README has a worked example.
import { HOLDER, ReachAnalysis, RECORD } from "../evaluate/reach";
import type { Expression, ParsedPath, Selection, Step } from "../model";
import { along, isTagAxis, selectionOf, stepOf, usesPosition, valueSteps } from "../syntax/steps";

/** The steps of a path that are evaluated on an element, the holder, once that element is complete. */
export interface Rest {
  readonly selection: Selection;
  /**
   * Holding starts at the first child with one of these local names; null stands for any child. If the set is empty,
   * the whole element is held, from its start tag on.
   */
  readonly triggers: ReadonlySet<string | null>;
}

/**
 * A step for the matcher. A step is active in an element if it is to be tried on the element's children or attributes.
 */
export interface StreamStep extends Step {
  /** Numbers the steps of a path from 0. */
  readonly id: number;
  readonly branch: number;
  /** Whether the step comes after `//`, and so stays active in all descendants. */
  readonly descendant: boolean;
  /** The index of the first predicate that counts through the whole document, as in `(//a)[1]`. */
  readonly countsFrom: number;
  /**
   * If set, this step stands for several steps. It has the test of the last one, and the text of the one that cannot
   * stream.
   */
  readonly rest: Rest | null;
  readonly next: StreamStep | null;
}

/** A path for a stream. */
export interface Path extends ParsedPath {
  readonly starts: readonly StreamStep[];
  /** All steps, by id. */
  readonly steps: readonly StreamStep[];
  /** The steps that have a rest. */
  readonly held: readonly StreamStep[];
  /** Whether the path can select something other than elements. */
  readonly selectsValues: boolean;
  readonly selectsNamespaces: boolean;
  /** Whether each run of text, comment and instruction must go through `Matcher.decide`, as an element does. */
  readonly decidesValues: boolean;
}

/** A step on its way to becoming a `StreamStep`. */
type Link = Step & Partial<Pick<StreamStep, "descendant" | "countsFrom" | "rest">>;

/** Whether a step's positions restart at each context node, as in `//a[1]` but not in `(//a)[1]`. */
export const countsLocally = ({ predicates, positionFreeCount, countsFrom = Infinity }: Link): boolean =>
  positionFreeCount < Math.min(predicates.length, countsFrom);

/** Removes the brackets, and returns the steps from the document for each side of a `|`; null if that is impossible. */
function flatten(expression: Expression): Link[][] | null {
  if (expression.kind !== "path") return null;
  const { from, filter, steps } = expression;
  const sides = typeof from === "string" ? [[[]]] : from.map(flatten);
  if (sides.includes(null)) return null;
  const heads = (sides as Link[][][]).flat();
  if (filter === null) return heads.map((head) => [...head, ...steps]);
  const [head] = heads;
  const last = head.at(-1);
  if (heads.length > 1 || last === undefined || last.countsFrom !== undefined) return null;
  const filtered = {
    ...last,
    predicates: [...last.predicates, ...filter.predicates],
    needsSize: last.needsSize || filter.needsSize,
    countsFrom: last.predicates.length,
  };
  if (!usesPosition(last)) filtered.positionFreeCount += filter.positionFreeCount;
  return [[...head.slice(0, -1), filtered, ...steps]];
}

/** Whether a step can be tried on each node as it comes, with no more than that node and its ancestors' tags. */
function canStream(step: Link, previous: Link | undefined): boolean {
  const { axis, type, predicates, needsSize, limit } = step;
  const analysis = new ReachAnalysis();
  for (const predicate of predicates) analysis.visit(predicate, RECORD, false);
  if (needsSize || analysis.reaches.length > 0) return false;
  if (axis === "descendant") return !countsLocally(step);
  if (axis !== "following-sibling") return axis === "child" || isTagAxis(axis) || type === "parent";
  // The matcher counts positions from the latest match of the previous step alone. That is enough only for `[1]`.
  return type === "element" && previous?.type === "element" && (!countsLocally(step) || limit === 1);
}

const firstBlocking = (steps: readonly Link[]): Link | undefined =>
  steps.find((step, i) => !canStream(step, steps[i - 1]));

/** The rest that evaluates these steps on an element; null if the steps need anything outside that element. */
function restOf(steps: readonly Step[]): Rest | null {
  const selection = selectionOf("context", steps);
  const analysis = new ReachAnalysis();
  const [end] = analysis.follow(selection, HOLDER);
  const last = steps.filter(({ axis }) => axis !== "self" && axis !== "descendant-or-self").at(-1);
  // An attribute or namespace is passed on with its element's start tag, so that element is what must be held.
  const tag = isTagAxis(last?.axis) ? { ...end, levels: end.levels + 1 } : end;
  if ([tag, ...analysis.reaches].some(({ ancestor, levels }) => ancestor !== null || levels > 1)) return null;
  // Following siblings need no trigger: their search starts at a child that is already held.
  const needed = tag.levels === 1 ? [] : analysis.reaches.filter(({ later }) => later !== true);
  return { selection, triggers: new Set(needed.map(({ child }) => child)) };
}

/** Merges each `//` into the step that follows it. */
function mergeDoubleSlashes(steps: readonly Link[]): Link[] {
  return steps.flatMap((step, i) =>
    step.type === "parent"
      ? []
      : { ...step, descendant: step.axis === "descendant" || steps[i - 1]?.type === "parent" },
  );
}

/** A last `@name` or `text()` stays a step of its own, so that a stage can add the value where it is missing. */
function tailOf(steps: readonly Step[]): Step[] {
  const last = steps.at(-1);
  const isPlain = last?.predicates.length === 0 && steps.at(-2)?.type !== "parent";
  return isPlain && (last.axis === "attribute" || (last.axis === "child" && last.type === "text"))
    ? [last]
    : [];
}

/**
 * The links for one side of a path. The holder is as deep, and holding starts as late, as possible. Returns null if the
 * whole document must be held.
 */
function divide(steps: readonly Link[]): Link[] | null {
  const blockingStep = firstBlocking(steps);
  if (blockingStep === undefined) return mergeDoubleSlashes(steps);
  const tail = tailOf(steps);
  const end = steps.length - tail.length;
  for (let i = steps.indexOf(blockingStep); i >= 0; i--) {
    const [step, ...later] = steps.slice(i, end);
    if ([step, ...later].some(({ countsFrom }) => countsFrom !== undefined)) return null;
    const afterSlashes = steps[i - 1]?.type === "parent";
    if (i > 0 && !afterSlashes && steps[i - 1].type !== "element") continue;
    // After `//`, each element that has such a child is a holder. If that fails, the element before `//` is the holder.
    const isDeep = step.axis === "descendant" && !usesPosition(step);
    let descendant = isDeep || afterSlashes;
    let rest = restOf([isDeep ? along("child", step) : step, ...later]);
    if (descendant && !rest?.triggers.size) {
      descendant = false;
      rest = isDeep ? restOf([step, ...later]) : null;
    }
    if (rest === null || (i === 0 && rest.triggers.size === 0)) continue;
    const link = {
      ...stepOf("self", "node", steps[end - 1].test),
      text: blockingStep.text,
      descendant,
      rest,
    };
    return [...mergeDoubleSlashes(steps.slice(0, i)), link, ...tail];
  }
  return null;
}

/** The text of the step that makes it necessary to hold the whole document. */
function blockingStepText({ from, steps }: Selection): string | undefined {
  const inner =
    typeof from === "string" ? [] : from.map((side) => side.kind === "path" && blockingStepText(side));
  return inner.find(Boolean) || firstBlocking(steps)?.text;
}

/** The links that hold the whole document for one side. Messages quote `text` if no single step is the cause. */
function holdWholeDocument(side: Selection, text: string): Link[] {
  const { from, filter, steps } = side;
  const tail = tailOf(steps).filter(({ axis }) => axis === "attribute");
  const selection = tail.length === 0 ? side : selectionOf(from, steps.slice(0, -1), filter);
  const rest = { selection, triggers: new Set([null]) };
  return [{ ...stepOf("self", "node"), text: blockingStepText(side) ?? text, rest }, ...tail];
}

/** Plans how to match one of an expression's selections on a stream. */
export function plan(parsed: ParsedPath, selection: Selection): Path {
  const { from, filter, steps } = selection;
  const isUnion = typeof from === "object" && filter === null && steps.length === 0;
  const sides = isUnion && from.length === parsed.branches.length && from.length > 1 ? from : [selection];
  const all: StreamStep[] = [];
  const starts = sides.flatMap((side, branch) => {
    const chains = flatten(side)?.map(divide) ?? [null];
    const links = chains.every((chain) => chain?.length)
      ? chains
      : [holdWholeDocument(side as Selection, parsed.branches.at(branch)?.text ?? parsed.text)];
    return (links as Link[][]).map((chain) => {
      let next: StreamStep | null = null;
      for (const link of chain.reverse()) {
        const { descendant = false, countsFrom = Infinity, rest = null } = link;
        const { axis, type, test, predicates, positionFreeCount, limit, takesLast, needsSize, text, at } =
          link;
        // Written out, so that all steps have one hidden class for the matcher's loops.
        next = {
          axis,
          type,
          test,
          predicates,
          positionFreeCount,
          limit,
          takesLast,
          needsSize,
          text,
          at,
          id: all.length,
          branch,
          descendant,
          countsFrom,
          rest,
          next,
        };
        all.push(next);
      }
      return next as StreamStep;
    });
  });
  const held = all.filter(({ rest }) => rest !== null);
  const decidesValues =
    held.length > 0 ||
    all.some(({ axis, type, predicates }) => !isTagAxis(axis) && type !== "element" && predicates.length > 0);
  const values = valueSteps(selection);
  const { text, branches, variables, prefixes, usesRoot, countsFromZero, awaitedNames } = parsed;
  // Written out too: after a spread, V8 gives each path a hidden class of its own.
  return {
    text,
    branches,
    variables,
    prefixes,
    usesRoot,
    countsFromZero,
    awaitedNames,
    expression: selection,
    needsLookahead: parsed.needsLookahead || decidesValues,
    starts,
    steps: all,
    held,
    selectsValues: values.length > 0,
    selectsNamespaces: values.some(({ axis }) => axis === "namespace"),
    decidesValues,
  };
}

/** The local name that a path gives the element some levels above its matches, or null if it may have any. */
export function nameAbove({ starts, held }: Path, levels: number): string | null {
  const names = starts.map((start) => {
    const steps = [];
    for (let step: StreamStep | null = start; step !== null; step = step.next) steps.unshift(step);
    return steps.slice(0, levels).some(({ descendant, axis }) => descendant || axis === "following-sibling")
      ? null
      : (steps.at(levels)?.test.localName ?? null);
  });
  return held.length === 0 && names.every((name) => name === names[0]) ? names[0] : null;
}
