import type { Receiver } from "@xmlpipe/receiver";
import { asNode, layOut, sendNodes, XmlElement, type XmlNode } from "@xmlpipe/tree";
import type { Outline } from "./outline";

const copyOf = (node: XmlNode): XmlNode =>
  node instanceof XmlElement ? node.clone() : typeof node === "string" ? node : { ...node };

/** The content of `insert`, as it was when the stage was made. */
export class Addition {
  /** Whether it has no text, and so may get lines of its own. */
  readonly isMarkup: boolean;
  /** Whether it may stand outside a root element. */
  readonly mayStandOutside: boolean;
  private readonly nodes: readonly XmlNode[];
  /** It as it was last laid out. The next match mostly needs the same. */
  private laid: { indent: string; unit: string; nodes: readonly XmlNode[] } | null = null;

  constructor(content: unknown) {
    const given = [content].flat().map((node) => asNode(node) as XmlNode);
    const nodes = (this.nodes = given.filter((node) => node !== "").map(copyOf));
    this.isMarkup = nodes.length > 0 && nodes.every((node) => typeof node !== "string");
    this.mayStandOutside = nodes.every(
      (node) => typeof node !== "string" && (node.kind === "comment" || node.kind === "instruction"),
    );
  }

  /** Sends it as content of `parent`, on lines with this indentation or with null as it is. */
  send(to: Receiver, parent: Outline, indent: string | null, locationId: number): void {
    const nodes = indent === null ? this.nodes : this.layOut(indent, parent.unitFor(indent));
    sendNodes(nodes, to, parent.context, parent.context, locationId);
  }

  private layOut(indent: string, unit: string): readonly XmlNode[] {
    if (this.laid?.indent === indent && this.laid.unit === unit) return this.laid.nodes;
    const nodes = this.nodes.flatMap((node) => [`\n${indent}`, copyOf(node)]).slice(1);
    for (const node of nodes) if (node instanceof XmlElement) layOut(node, indent, unit, () => true);
    this.laid = { indent, unit, nodes };
    return nodes;
  }
}
