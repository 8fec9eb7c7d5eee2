// An element's link to its parent. Users may change any list of children by hand, so the link counts only while the parent
// lists the element. Outside a record it leads to shells: elements that stand for ancestors, without their content.
import { NOT_KEPT, PARENT } from "./nodes";
import type { XmlElement } from "./xml-element";

/** The name of the element that holds the root of a document, and the comments around it. */
export const DOCUMENT = "#document";

/** In each long list of children, the index that was last looked for. A loop mostly wants one near it. */
const lastIndexes = new WeakMap<object, number>();

/** Where the linked parent lists an element, or -1. */
export function indexInParent(element: XmlElement): number {
  const children = element[PARENT]?.children ?? NOT_KEPT;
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

/** The elements that the links lead to, innermost first. With `inRecord`, not the frozen ones outside, which may be any number. */
export function linkedAncestors(element: XmlElement, inRecord = false): XmlElement[] {
  // Links that no longer count can go round.
  const ancestors = new Set<XmlElement>();
  for (let above = element[PARENT]; above !== null && above.name !== DOCUMENT; above = above[PARENT]) {
    if (ancestors.has(above) || (inRecord && Object.isFrozen(above.attributes))) break;
    ancestors.add(above);
  }
  return [...ancestors];
}
