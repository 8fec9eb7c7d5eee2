import type { TextElements } from "@xmlpipe/filters";
import type { Receiver } from "@xmlpipe/receiver";
import {
  asNode,
  canHaveLines,
  type Context,
  isRunningText,
  putOnLines,
  sendNodes,
  resolveNamespaces,
  withoutMargins,
  XmlElement,
  type XmlNode,
} from "@xmlpipe/tree";

const copyOf = (node: XmlNode): XmlNode =>
  node instanceof XmlElement ? node.clone() : typeof node === "string" ? node : { ...node };

const copiesOf = (content: unknown): XmlNode[] =>
  [content]
    .flat()
    .map((node) => asNode(node))
    .filter((node) => node !== "")
    .map(copyOf);

/** A copy of the content given to `insert`, taken when the stage is made. */
export class Addition {
  /** Whether the content is only comments and instructions, and so may go outside the root element. */
  readonly mayStandOutside: boolean;
  readonly hasElements: boolean;
  private readonly asGiven: readonly XmlNode[];
  /** The same without the line breaks around a fragment. */
  private readonly nodes: readonly XmlNode[];
  /** The last result of `placed`, cached because the next match usually needs the same. */
  private latest: PlacedAddition | null = null;

  constructor(content: unknown) {
    this.asGiven = copiesOf(content);
    this.nodes = copiesOf(withoutMargins(content));
    this.hasElements = this.nodes.some((node) => node instanceof XmlElement);
    this.mayStandOutside = this.nodes.every(
      (node) => typeof node !== "string" && (node.kind === "comment" || node.kind === "instruction"),
    );
  }

  /** Returns the content for a place with these namespaces in scope. `roles` knows which elements hold running text. */
  placed(context: Context | null, roles: TextElements): PlacedAddition {
    if (this.latest?.context === context && this.latest.roles === roles) return this.latest;
    return (this.latest = new PlacedAddition(
      this.asGiven.map(copyOf),
      this.nodes.map(copyOf),
      context,
      roles,
    ));
  }
}

/** How content is laid out. `unit` is one level of indentation, and the names are those that are written on one line. */
interface Lines {
  readonly indent: string;
  readonly unit: string;
  readonly oneLineNames: ReadonlySet<string>;
}

/** The content of an `Addition`, with its names resolved against the namespaces in scope at one place. */
export class PlacedAddition {
  /** Whether adding the content makes the parent mixed content. */
  readonly isRunningText: boolean;
  /** Whether each node may be put on a line of its own. */
  readonly takesLines: boolean;
  /** The content as `sendOnLines` last indented it, cached for the next call. */
  private laidOut: (Lines & { nodes: readonly XmlNode[] }) | null = null;

  constructor(
    private readonly asGiven: readonly XmlNode[],
    private readonly nodes: readonly XmlNode[],
    readonly context: Context | null,
    readonly roles: TextElements,
  ) {
    resolveNamespaces([...asGiven, ...nodes], context);
    this.isRunningText = nodes.some((node) => isRunningText(node, roles));
    this.takesLines = canHaveLines(nodes, roles);
  }

  /** Sends the content with no white space added. */
  send(to: Receiver, locationId: number): void {
    sendNodes(this.asGiven, to, this.context, locationId);
  }

  /** Sends the content before or after the root, where the line breaks around a fragment are not text. */
  sendOutsideRoot(to: Receiver): void {
    sendNodes(this.nodes, to, this.context, 0);
  }

  /** Sends each node on its own line. The caller starts the first line. */
  sendOnLines(to: Receiver, locationId: number, lines: Lines): void {
    const { indent, unit, oneLineNames } = lines;
    if (
      this.laidOut?.indent !== indent ||
      this.laidOut.unit !== unit ||
      this.laidOut.oneLineNames !== oneLineNames
    ) {
      const isOneLine = (name: string): boolean => oneLineNames.has(name);
      const nodes = putOnLines(this.nodes.map(copyOf), { indent, unit, roles: this.roles, isOneLine });
      this.laidOut = { ...lines, nodes };
    }
    sendNodes(this.laidOut.nodes, to, this.context, locationId);
  }
}
