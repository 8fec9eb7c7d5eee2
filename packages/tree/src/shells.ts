// A shell stands for an ancestor of a record. It has that element's name and attributes, and either no content at all,
// or the children that the option `context` has kept.
import { NOT_KEPT } from "./nodes";
import type { XmlElement } from "./xml-element";

/** For each shell with kept children: a test of whether a child with some local name came before, and was not kept. */
const partialShells = new WeakMap<XmlElement, (localName: string) => boolean>();

/** Whether an element is a shell. A record links to one without being among its children. */
export const isShell = (element: XmlElement): boolean =>
  partialShells.has(element) || element.children === NOT_KEPT;

/** Whether a shell lacks an earlier child with this local name, because `context` did not select it. */
export const hasLeftOut = (element: XmlElement, localName: string): boolean =>
  partialShells.get(element)?.(localName) === true;

/**
 * Gives a shell the elements that `kept` has now. That list goes on growing, so they are copied, but only when they are
 * first read: a copy for each record would take quadratic time.
 */
export function keepChildren(
  shell: XmlElement,
  kept: readonly XmlElement[],
  isLeftOut: (localName: string) => boolean,
): void {
  const { length } = kept;
  let children: XmlElement[] | undefined;
  Object.defineProperty(shell, "children", {
    get: () => (children ??= kept.slice(0, length)),
    enumerable: true,
  });
  partialShells.set(shell, isLeftOut);
}
