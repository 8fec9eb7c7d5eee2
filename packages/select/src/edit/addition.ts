import type { TextElements } from "@xmlpipe/filters";
import type { Receiver } from "@xmlpipe/receiver";
import {
  asNode,
  type Context,
  type Indentation,
  isRunningText,
  layOut,
  sendNodes,
  settleNames,
  takesLine,
  XmlElement,
  type XmlNode,
} from "@xmlpipe/tree";

const copyOf = (node: XmlNode): XmlNode =>
  node instanceof XmlElement ? node.clone() : typeof node === "string" ? node : { ...node };

/** The content of `insert`, as it was when the stage was made. */
export class Addition {
  /** Whether it may stand outside a root element. */
  readonly mayStandOutside: boolean;
  private readonly nodes: readonly XmlNode[];
  /** The next match mostly needs the same as the last. */
  private latest: PlacedAddition | null = null;

  constructor(content: unknown) {
    const given = [content]
      .flat()
      .map((node) => asNode(node))
      .filter((node) => node !== "");
    this.nodes = given.map(copyOf);
    this.mayStandOutside = given.every(
      (node) => typeof node !== "string" && (node.kind === "comment" || node.kind === "instruction"),
    );
  }

  /** The content for a place that has these namespaces in scope, in a document whose names have these roles. */
  placed(context: Context | null, roles: TextElements): PlacedAddition {
    if (this.latest?.context === context && this.latest.roles === roles) return this.latest;
    return (this.latest = new PlacedAddition(this.nodes.map(copyOf), context, roles));
  }
}

/** That content, with the namespaces that its names take in one place. */
export class PlacedAddition {
  /** Whether it makes its parent mixed content. */
  readonly isRunningText: boolean;
  /** Whether it may get lines of its own. */
  readonly takesLines: boolean;
  /** The content as it was last laid out. */
  private laidOut: (Indentation & { nodes: readonly XmlNode[] }) | null = null;

  constructor(
    private readonly nodes: readonly XmlNode[],
    readonly context: Context | null,
    readonly roles: TextElements,
  ) {
    settleNames(nodes, context);
    this.isRunningText = nodes.some((node) => isRunningText(node, roles));
    this.takesLines = nodes.length > 0 && nodes.every((node) => takesLine(node, roles));
  }

  /** Sends it as it is. */
  send(to: Receiver, locationId: number): void {
    sendNodes(this.nodes, to, this.context, locationId);
  }

  /** Sends it with a line for each node, from the first node on. `unit` is what one level adds to `indent`. */
  sendOnLines(to: Receiver, locationId: number, indent: string, unit: string): void {
    if (this.laidOut?.indent !== indent || this.laidOut.unit !== unit) {
      const indentation = { indent, unit, roles: this.roles };
      const copies = this.nodes.map(copyOf);
      for (const copy of copies) if (copy instanceof XmlElement) layOut(copy, indentation);
      this.laidOut = { ...indentation, nodes: copies.flatMap((copy) => [`\n${indent}`, copy]).slice(1) };
    }
    sendNodes(this.laidOut.nodes, to, this.context, locationId);
  }
}
