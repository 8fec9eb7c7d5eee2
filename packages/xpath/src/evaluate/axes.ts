// Iterates over each axis. Nodes are not collected first, so a caller that has enough can stop.
//
// A step that is tried from many nodes would often pass the same long stretch without a match:
// `preceding-sibling::h1[1]` from each paragraph, or `.//b` from each of many nested elements. So some nodes on such a
// stretch cache the match that ends the stretch, and the next search jumps there.
import type { Step } from "../model";
import { attributeAt, isInTag, isParent, type PathElement, type PathNode } from "../nodes";

/** What the iteration over an axis needs from its caller. */
export interface Scan {
  /**
   * How many answers were unknown because the stream had not got that far. A result is cached only if this count did
   * not change during its search.
   */
  readonly unknowns: number;
  /** Whether the matches of a step are only counted. */
  onlyCounts(step: Step): boolean;
  /** Whether a node passes a step's test and its leading position-free predicates. */
  matches(step: Step, node: PathNode): boolean;
  passesName(step: Step, parent: PathElement, index: number): PathNode["name"] | null;
  /** How many children an element has so far. */
  sizeOf(element: PathElement): number;
  /** Called when a search of descendants finds a match inside another. */
  noteNested(): void;
  /** Called after an element's last known child. In a stream, more children may still come. */
  reachedEnd(step: Step, element: PathElement): void;
}

/** Called for each match. Returns true to stop. */
export type OnMatch = (match: PathNode) => boolean;

/** A long search caches its result on every 16th node, or on the elements more than 16 levels down. */
const CACHE_INTERVAL = 16;

export function remember(node: PathNode, question: object, answer: unknown): void {
  (node.answers ??= new Map()).set(question, answer);
}

const recall = (node: PathNode, step: Step): PathNode | null | undefined =>
  node.answers?.get(step) as PathNode | null | undefined;

/** The local name that all matches of a step have, or null. Without namespace processing, a prefix is part of that name. */
const wantedName = ({ test }: Step): string | null => (test.prefix === null ? test.localName : null);

/** Calls `onMatch` for each matching child. With `isBackward`, it starts at the last. */
export function eachChild(
  scan: Scan,
  step: Step,
  parent: PathElement,
  onMatch: OnMatch,
  isBackward = false,
): void {
  const { type, test } = step;
  const wanted = wantedName(step);
  const size = scan.sizeOf(parent);
  if (type === "text") parent.warnIfTextIsMissing();
  else parent.noteSearch?.(test.localName);
  for (let i = 0; i < size; i++) {
    const index = isBackward ? size - 1 - i : i;
    const child = type === "element" ? parent.elementAt(index, wanted) : parent.childAt(index);
    if (child !== null && scan.matches(step, child) && onMatch(child)) return;
  }
  scan.reachedEnd(step, parent);
}

export function eachAttribute(scan: Scan, step: Step, parent: PathElement, onMatch: OnMatch): void {
  let needsEmpty = step.test.orEmpty === true;
  for (let index = 0; index < parent.attributeCount; index++) {
    const name = scan.passesName(step, parent, index);
    const attribute = name && attributeAt(parent, index, name);
    needsEmpty &&= name === null;
    if (attribute !== null && scan.matches(step, attribute) && onMatch(attribute)) return;
  }
  if (!needsEmpty) return;
  const { prefix, uri, localName } = step.test;
  const name = { prefix: prefix ?? "", uri: uri ?? "", localName: localName ?? "" };
  const empty = {
    kind: "attribute",
    parent,
    index: parent.attributeCount,
    name,
    text: "",
    complete: true,
  } as const;
  if (scan.matches({ ...step, type: "node" }, empty)) onMatch(empty);
}

/**
 * Calls `onMatch` for each matching descendant of `top`. It skips the content of the elements in `searched`, and adds
 * each element that it enters to that set. With `searchesInMatch`, a match for which `onMatch` returns true is still
 * searched inside: a nested match may lead to a node that comes earlier.
 */
export function eachDescendant(
  scan: Scan,
  step: Step,
  top: PathElement,
  onMatch: OnMatch,
  searched: Set<PathNode> | null,
  searchesInMatch: boolean,
): void {
  const known = recall(top, step);
  if (known === null || searched?.has(top) === true) return;
  searched?.add(top);
  top.noteSearch?.(null);
  const { unknowns } = scan;
  const skipsValues = step.type === "element" || step.type === "parent";
  const wanted = wantedName(step);
  let parent = known?.parent ?? top;
  const isTemporary = scan.onlyCounts(step);
  let size = scan.sizeOf(parent);
  /** The depth of the outermost match that the search is inside, or Infinity. */
  let matchDepth = Infinity;
  let index = known?.index ?? 0;
  /**
   * The child of `top` that the search is in, and the index after that child. They are saved because a document that
   * was put above an inner element is not that element's `parent`.
   */
  let outermost: PathElement | null = null;
  let resumeAt = 0;
  /** The depth of the search, and how many of the innermost open elements have had no match yet. */
  let depth = 0;
  let unmatchedLevels = 0;
  if (step.type === "text") parent.warnIfTextIsMissing();
  for (;;) {
    if (index >= size) {
      scan.reachedEnd(step, parent);
      if (parent === top) return;
      if (unmatchedLevels > 0 && depth > CACHE_INTERVAL && scan.unknowns === unknowns) {
        remember(parent, step, null);
      }
      unmatchedLevels = Math.max(unmatchedLevels - 1, 0);
      if (depth-- === matchDepth) matchDepth = Infinity;
      index = parent === outermost ? resumeAt : parent.index + 1;
      parent = parent === outermost ? top : (parent.parent as PathElement);
      size = scan.sizeOf(parent);
      continue;
    }
    const child = skipsValues
      ? parent.childToSearchAt(index++, wanted, isTemporary)
      : parent.childAt(index++);
    if (child === null) continue;
    const isTop = parent === top;
    const isMatch = scan.matches(step, child);
    if (isMatch) {
      if (matchDepth !== Infinity) scan.noteNested();
      for (
        let above = parent, at = depth;
        unmatchedLevels > 0 && at > CACHE_INTERVAL && scan.unknowns === unknowns;
        unmatchedLevels--, at--
      ) {
        remember(above, step, child);
        above = above.parent as PathElement;
      }
      unmatchedLevels = 0;
      if (onMatch(child)) {
        if (!searchesInMatch || !isParent(child) || searched?.has(child) === true) return;
        top = child;
      }
    }
    if (!isParent(child) || searched?.has(child) === true) continue;
    searched?.add(child);
    if (isTop) {
      outermost = child;
      resumeAt = index;
    }
    if (step.type === "text") child.warnIfTextIsMissing();
    parent = child;
    size = scan.sizeOf(parent);
    index = 0;
    depth++;
    if (isMatch && matchDepth === Infinity) matchDepth = depth;
    unmatchedLevels++;
  }
}

/**
 * Calls `onMatch` for each match on a linear axis: `ancestor`, `following`, `preceding` and their variants. On these
 * axes each node has one next node, wherever the search began.
 */
export function eachOnLinearAxis(
  scan: Scan,
  step: Step,
  from: PathNode,
  onMatch: OnMatch,
  axis = step.axis,
): void {
  /** The nearest child that is a node, searching from `start` forwards (`by` is 1) or backwards (-1). */
  const childFrom = (parent: PathElement, start: number, by: number): PathNode | null => {
    const size = scan.sizeOf(parent);
    if (start < size) parent.noteSearch?.(axis.endsWith("-sibling") ? step.test.localName : null);
    for (let index = start; index >= 0 && index < size; index += by) {
      const child = parent.childAt(index);
      if (child !== null) return child;
    }
    if (by < 0) return null;
    scan.reachedEnd(step, parent);
    parent.noteSearchPastEnd?.();
    return null;
  };
  const sibling = (node: PathNode, by: number): PathNode | null =>
    node.parent === null || isInTag(node) ? null : childFrom(node.parent, node.index + by, by);
  const after = (node: PathNode): PathNode | null => {
    let next = null;
    for (let at: PathNode | null = node; at !== null && next === null; at = at.parent) next = sibling(at, 1);
    return next;
  };
  const before = (node: PathNode): PathNode | null => {
    let last = null;
    for (let next = sibling(node, -1); next !== null;) {
      last = next;
      next = isParent(last) ? childFrom(last, scan.sizeOf(last) - 1, -1) : null;
    }
    return last ?? node.parent;
  };
  const next = (node: PathNode): PathNode | null => {
    if (axis === "following") return (isParent(node) ? childFrom(node, 0, 1) : null) ?? after(node);
    if (axis === "preceding") return before(node);
    return axis.startsWith("ancestor") ? node.parent : sibling(node, axis === "following-sibling" ? 1 : -1);
  };

  let node: PathNode | null = from;
  if (axis === "following") node = isInTag(from) ? next(from.parent) : after(from);
  else if (axis !== "ancestor-or-self") node = next(from);
  // A cached match is valid only for the step's own axis.
  const remembers = axis === step.axis;
  for (; node !== null; node = next(node)) {
    const { unknowns } = scan;
    const passed = [];
    for (let count = 1; node !== null; node = next(node), count++) {
      const known: PathNode | null | undefined = remembers ? recall(node, step) : undefined;
      if (known !== undefined) {
        node = known;
        break;
      }
      if (scan.matches(step, node)) break;
      if (remembers && count % CACHE_INTERVAL === 0) passed.push(node);
    }
    if (scan.unknowns === unknowns) for (const each of passed) remember(each, step, node);
    if (node === null || onMatch(node)) return;
  }
}

/**
 * Counts the nodes of a path like `../preceding-sibling::a`: any number of `..`, then one step on a linear axis. `scan`
 * must be unused. Returns undefined if the count is not known yet. Some matches cache the count from there on, so that
 * numbering a whole list takes linear time.
 */
export function countOnLinearAxis(
  scan: Scan,
  steps: readonly Step[],
  from: PathNode | null,
): number | undefined {
  const step = steps[steps.length - 1];
  for (let i = 1; i < steps.length; i++) from &&= from.parent;
  if (from === null) return 0;
  const passed: PathNode[] = [];
  let count = 0;
  eachOnLinearAxis(scan, step, from, (match) => {
    count = (match.answers?.get(steps) as number | undefined) ?? 0;
    if (count === 0) passed.push(match);
    return count > 0;
  });
  for (const match of passed.reverse()) {
    count++;
    if (count % CACHE_INTERVAL === 0 && scan.unknowns === 0) remember(match, steps, count);
  }
  // The search along `preceding` also passed the ancestors, which are not on that axis, so subtract them.
  if (step.axis === "preceding") eachOnLinearAxis(scan, step, from, () => --count < 0, "ancestor");
  return scan.unknowns === 0 ? count : undefined;
}
