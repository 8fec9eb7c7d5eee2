// An element's link to its parent. Users may change any list of children by hand, so the link is valid only while the
// parent lists the element. Above a record, the links lead to shells: elements that stand for ancestors, without their
// content.
import { PARENT } from "./nodes";
import { keptIn, keptIndexes } from "./shells";
import type { XmlElement } from "./xml-element";

/** The name of the element that holds the root of a document, and the comments around it. */
export const DOCUMENT = "#document";

/** For each long list of children, the index that was last found. In a loop, the next one is usually near it. */
const lastIndexes = new WeakMap<object, number>();

/** An element's index among the children of its linked parent, or -1. */
export function indexInParent(element: XmlElement): number {
  const parent = element[PARENT];
  if (parent === null) return -1;
  const kept = keptIn(parent);
  if (kept !== undefined) {
    const index = keptIndexes.get(element) ?? kept.length;
    return index < kept.length ? index : -1;
  }
  const { children } = parent;
  if (children.length < 64) return children.indexOf(element);
  const last = Math.min(lastIndexes.get(children) ?? 0, children.length);
  for (let away = 0; away <= children.length; away++) {
    const index = children[last + away] === element ? last + away : Math.max(last - away, 0);
    if (children[index] !== element) continue;
    lastIndexes.set(children, index);
    return index;
  }
  return -1;
}

/** The element or document that lists an element among its children. */
export const holderOf = (element: XmlElement): XmlElement | null =>
  indexInParent(element) < 0 ? null : element[PARENT];

/**
 * The ancestors that the parent links lead to, innermost first. With `inRecord`, it stops at the shells outside the
 * record, which have frozen attributes and may be very many.
 */
export function linkedAncestors(element: XmlElement, inRecord = false): XmlElement[] {
  // Outdated links can form a cycle.
  const ancestors = new Set<XmlElement>();
  for (let above = element[PARENT]; above !== null && above.name !== DOCUMENT; above = above[PARENT]) {
    if (ancestors.has(above) || (inRecord && Object.isFrozen(above.attributes))) break;
    ancestors.add(above);
  }
  return [...ancestors];
}
