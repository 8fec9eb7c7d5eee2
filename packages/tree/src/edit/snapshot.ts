import { attributesOf, walk } from "../nodes";
import type { XmlElement, XmlNode } from "../xml-element";

/** The state of an element at one time, used to detect what a user's function has changed since. */
export class Snapshot {
  private readonly parts: unknown[] = [];
  private readonly lists: [owner: XmlElement, children: XmlNode[]][] = [];

  constructor(private readonly root: XmlElement) {
    const { lists, parts } = this;
    walk([root], {
      enter(element) {
        // The array itself too, since setting `text` replaces it even if the text is the same.
        parts.push(element.name, element.uri, element.children, element.children.length);
        for (const [name, value] of attributesOf(element)) parts.push(name, value);
        lists.push([element, element.children.slice()]);
        return true;
      },
      leaf: (node) => (typeof node === "string" ? parts.push(node) : parts.push(...Object.values(node))),
    });
  }

  /** Whether anything in the element has been changed. */
  get hasChanged(): boolean {
    return !isSame(this.parts, new Snapshot(this.root).parts);
  }

  /**
   * Whether a value looks like the result of an array method that changed a list of children: the list itself, as from
   * `sort`, or the nodes that `splice` or `pop` removed.
   */
  isArrayMethodResult(value: unknown): boolean {
    const nodes: unknown[] = [value].flat();
    return this.lists.some(([{ children }, before]) => {
      if (!Array.isArray(children) || isSame(children, before)) return false;
      const oldChildren = new Set<unknown>(before);
      const newChildren = new Set<unknown>(children);
      return (
        value === children ||
        nodes.every((node) => oldChildren.has(node) && (typeof node === "string" || !newChildren.has(node)))
      );
    });
  }
}

const isSame = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, i) => item === b[i]);
