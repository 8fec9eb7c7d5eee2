import { blankLinesIn, lengthOfRemovedLines, withoutLastLine } from "@xmlpipe/filters";
import { isParsed, PARENT } from "../nodes";
import { indexInParent } from "../parents";
import type { XmlElement, XmlNode } from "../xml-element";
import { isBlank, replaceRange, requireParent } from "./children";
import { EditPlace, markAsText, standsInText } from "./space-policy";

/** The elements that `remove` has removed. Removing one of them again is not an error. */
const removed = new WeakSet<XmlElement>();

/** The white space that is left when the node between two runs of layout is removed. */
function closeGap(before: string, after: string): string {
  if (!before.includes("\n")) return before + after;
  const length = lengthOfRemovedLines(after, blankLinesIn(before));
  return length === 0 ? before : withoutLastLine(before) + after.slice(length);
}

/**
 * Removes the children at some indexes, in one pass. A child that is alone on its line takes the line along, if the
 * white space is layout. If `place` is null, the white space stays.
 */
function takeOut({ children }: XmlElement, indexes: number[], place: EditPlace | null): void {
  indexes.sort((a, b) => a - b);
  const start = Math.max(indexes[0] - 1, 0);
  const end = Math.min(indexes[indexes.length - 1] + 2, children.length);
  let isLaidOut: boolean | undefined;
  const kept: XmlNode[] = [];
  for (let i = start, next = 0; i < end; i++) {
    if (i !== indexes[next]) {
      kept.push(children[i]);
      continue;
    }
    next++;
    const before = kept.at(-1);
    const after = children[i + 1];
    if (place === null || !isBlank(before) || !isBlank(after)) continue;
    isLaidOut ??= place.isLaidOut({ index: i, removed: indexes.map((index) => children[index]) });
    if (!isLaidOut) continue;
    if (before.includes("\n")) place.noteChange();
    kept[kept.length - 1] = closeGap(before, after);
    i++;
  }
  replaceRange(children, start, end, kept);
}

/** Clears an element's link to its parent. `wasInText` says that the white space at its place was content. */
export function unlink(element: XmlElement, wasInText = standsInText(element)): void {
  if (wasInText) markAsText(element);
  element[PARENT] = null;
}

/** Removes elements from their parents, if they have any. Inside `mixed`, the white space around them stays. */
export function release(elements: Iterable<XmlElement>, mixed: XmlElement | null = null): void {
  const indexesByParent = new Map<XmlElement, number[]>();
  for (const element of elements) {
    const parent = element[PARENT];
    const index = indexInParent(element);
    if (parent === null || index < 0) unlink(element);
    else if (indexesByParent.get(parent)?.push(index) === undefined) indexesByParent.set(parent, [index]);
  }
  for (const [parent, indexes] of indexesByParent) {
    const leaving = indexes.map((index) => parent.children[index] as XmlElement);
    const place = new EditPlace(parent);
    takeOut(parent, indexes, mixed !== null && place.isWithin(mixed) ? null : place);
    const { holdsText } = place;
    for (const element of leaving) unlink(element, holdsText);
  }
}

export function remove(element: XmlElement): void {
  if (isParsed(element) && !removed.has(element)) requireParent(element, "remove");
  release([element]);
  removed.add(element);
}
