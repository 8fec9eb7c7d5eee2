// A shell stands for an ancestor of a record. It has that element's name and attributes, and either no content at all,
// or the children that the option `context` has kept.
import { NOT_KEPT } from "./nodes";
import type { XmlElement } from "./xml-element";

/** The children that a shell has. */
export interface KeptChildren {
  /** Only the first `length` count. The list goes on growing, and is shared with the shells of later records. */
  readonly elements: readonly XmlElement[];
  readonly length: number;
  /**
   * Called when a path looks among the children, so that it can get a warning if one was not kept. `localName` is
   * `#text` for text, and null for any child. `ownName` is that of the child that leads to the record.
   */
  onSearch(localName: string | null, ownName: string): void;
  /** Called when a path looks for what follows the record, which is never kept. */
  onSearchPastEnd(): void;
}

const keptByShell = new WeakMap<XmlElement, KeptChildren>();

/** A shell's children; undefined for an element that is no shell, or a shell without content. */
export const keptIn = (element: XmlElement): KeptChildren | undefined => keptByShell.get(element);

/** Whether an element is a shell. A record links to one without being among its children. */
export const isShell = (element: XmlElement): boolean =>
  keptByShell.has(element) || element.children === NOT_KEPT;

/** Gives a shell children. Paths read them in place. A copy for each record would take quadratic time, so `children` is made on demand. */
export function keepChildren(shell: XmlElement, kept: KeptChildren): void {
  let children: XmlElement[] | undefined;
  Object.defineProperty(shell, "children", {
    get: () => (children ??= kept.elements.slice(0, kept.length)),
    enumerable: true,
  });
  keptByShell.set(shell, kept);
}

/** The index of each kept element in its list. */
export const keptIndexes = new WeakMap<XmlElement, number>();
