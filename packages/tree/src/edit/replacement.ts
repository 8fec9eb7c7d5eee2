import type { Details } from "../details";
import { ORIGIN, PARENT } from "../nodes";
import type { XmlElement, XmlNode } from "../xml-element";
import { isElement } from "./children";
import { canHaveLines, putOnLines } from "./layout";
import { EditPlace, isRunningText } from "./space-policy";

/** The place of a record in a stream. It is noted before a user's function, which may move the record, has run. */
export class Replacement {
  private readonly parent: XmlElement | null;
  private readonly details: Details | null;

  constructor(private readonly record: XmlElement) {
    this.parent = record[PARENT];
    this.details = record[ORIGIN]?.details ?? null;
  }

  /** Lays out the nodes that take the record's place, as `replaceWith` would, and returns them with their line breaks. */
  layOut(nodes: readonly XmlNode[]): readonly XmlNode[] {
    const { indent, unit = "  ", surroundings } = this.details ?? {};
    if (this.parent === null || indent === undefined || surroundings?.allowLayout() !== true) return nodes;
    if (nodes.length === 0 || (nodes.length === 1 && nodes[0] === this.record)) return nodes;
    const place = new EditPlace(this.parent);
    const { roles } = place;
    if (!canHaveLines(nodes, roles) || nodes.some((node) => isRunningText(node, roles))) return nodes;
    if (surroundings.isBesideInclusion || !place.isLaidOut({ index: 0 })) return nodes;
    surroundings.noteChange();
    // Laying out changes an element that has children, and the function may return the same one again elsewhere.
    const needsCopy = (node: XmlNode): node is XmlElement =>
      isElement(node) && node !== this.record && node.children.some((child) => typeof child !== "string");
    const copies = nodes.map((node) => (needsCopy(node) ? node.clone() : node));
    return putOnLines(
      copies,
      { indent, unit, roles, isOneLine: (name) => surroundings.oneLineNames.has(name) },
      this.record,
    );
  }
}
