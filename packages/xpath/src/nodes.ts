// XPath's data model. A tree and a stream each have their own classes for it.

/** A name as a path sees it. */
export interface NodeName {
  readonly prefix: string;
  readonly uri: string;
  readonly localName: string;
}

/** The name of a node that has none. */
export const NO_NAME: NodeName = { prefix: "", uri: "", localName: "" };

/** A name as it is written. */
export const qNameOf = ({ prefix, localName }: NodeName): string =>
  prefix === "" ? localName : `${prefix}:${localName}`;

interface AnyNode {
  readonly name: NodeName;
  /** Its place among its parent's children or attributes. */
  readonly index: number;
  /** False while more of it may come. */
  readonly complete: boolean;
  /** All the text in it. */
  readonly text: string;
  /** What steps and paths have found from here, where finding it again would be slow. */
  answers?: Map<object, unknown>;
  /** In a stream: what the matcher has found out about it while it was held. */
  marks?: Set<object | number>;
}

/** An element, or the document above the outermost one. */
export interface PathElement extends AnyNode {
  readonly kind: "element" | "document";
  readonly parent: PathElement | null;
  /** Whether only its name and attributes are kept, as for a record's ancestors. */
  readonly lacksContent: boolean;
  readonly attributeCount: number;
  attributeName(index: number): NodeName;
  attributeValue(index: number): string;
  /** Whether a DTD or schema has declared an attribute an ID. */
  isId(index: number): boolean;
  readonly childCount: number;
  /** A child, the same object each time; null for what is no node, such as a skipped entity. */
  childAt(index: number): PathNode | null;
  /** The same, but it may give null for what is no element, or none of this local name. That spares a tree most objects. */
  elementAt(index: number, localName: string | null): PathNode | null;
  /** Told that its own text is being read, to warn of any that is missing. */
  checkOwnText(): void;
  /** The URI that a prefix has here; empty if it has none. */
  resolve(prefix: string): string;
}

/** A node without children. Text is a whole run, and an instruction's name is its target. */
export interface PathValue extends AnyNode {
  readonly kind: "attribute" | "text" | "comment" | "instruction";
  readonly parent: PathElement;
}

export type PathNode = PathElement | PathValue;

/** Whether a node can have children. */
export const isParent = (node: PathNode): node is PathElement =>
  node.kind === "element" || node.kind === "document";

/** An attribute as a node. */
export function attributeAt(parent: PathElement, index: number, name: NodeName): PathValue {
  return { kind: "attribute", parent, index, name, text: parent.attributeValue(index), complete: true };
}
