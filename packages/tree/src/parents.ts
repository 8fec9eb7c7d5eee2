// An element's link to its parent. Users may change any list of children by hand, so the link is valid only while the
// parent lists the element. Above a record, the links lead to shells: elements that stand for ancestors, without their
// content.
import { PARENT } from "./nodes";
import { keptIn, keptIndexes } from "./shells";
import type { XmlElement, XmlNode } from "./xml-element";

/** The name of the element that holds the root of a document, and the comments around it. */
export const DOCUMENT = "#document";

/** A list of children that is shorter than this is simply searched. */
const LONG_LIST = 64;
const NEXT_FEW = 16;

/** Where the elements of a long list were last seen. The list may have changed since, so these are only hints. */
class Hints {
  /** The index that was last found. In a loop, the next one is usually near it. */
  private latest = 0;
  private indexes: Map<XmlNode, number> | null = null;
  /** How far searches have gone since `indexes` was made. */
  private steps = 0;

  /** Returns an element's index in the list, or -1. */
  find(children: readonly XmlNode[], element: XmlElement): number {
    let index = searchAround(children, element, this.latest, NEXT_FEW);
    if (index < 0) {
      // Listing the indexes anew costs about as much as the searches that the old ones have caused.
      if (this.steps > 16 * children.length) this.listIndexes(children);
      const hint = this.indexes?.get(element);
      index =
        hint === undefined
          ? children.indexOf(element)
          : searchAround(children, element, hint, children.length);
      if (index < 0) return -1;
      this.steps += Math.abs(index - (hint ?? 0));
    }
    return (this.latest = index);
  }

  private listIndexes(children: readonly XmlNode[]): void {
    this.indexes = new Map();
    for (let i = 0; i < children.length; i++) {
      if (typeof children[i] !== "string") this.indexes.set(children[i], i);
    }
    this.steps = 0;
  }
}

const hintsByList = new WeakMap<object, Hints>();

/** Searches outwards from `hint`, at most `reach` children far. Returns the element's index, or -1. */
function searchAround(
  children: readonly XmlNode[],
  element: XmlElement,
  hint: number,
  reach: number,
): number {
  const start = Math.min(hint, children.length);
  for (let away = 0; away <= reach; away++) {
    if (children[start + away] === element) return start + away;
    if (away <= start && children[start - away] === element) return start - away;
  }
  return -1;
}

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
  if (children.length < LONG_LIST) return children.indexOf(element);
  let hints = hintsByList.get(children);
  if (hints === undefined) hintsByList.set(children, (hints = new Hints()));
  return hints.find(children, element);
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
