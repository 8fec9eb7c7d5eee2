// XPath's data model. A tree and a stream each have their own classes for it.
import { byCodePoints, XML_NAMESPACE } from "@xmlpipe/core";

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
  /** The node's index among its parent's children, attributes or namespaces. */
  readonly index: number;
  /** False while a stream has not reached the end of the node. */
  readonly complete: boolean;
  /** The node's text, including that of its descendants. */
  readonly text: string;
  /** A cache of the results that steps and paths have found from this node, where searching again would be slow. */
  answers?: Map<object, unknown>;
  /**
   * In a stream: what the matcher noted while the node was held. That is the steps that selected the node, the rests
   * that were evaluated on it, and the sort keys (see `sortKeyOf`) of its selected attributes and namespaces.
   */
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
  /**
   * Returns a child, the same object each time; null for a child that is not an XPath node, such as a skipped entity.
   */
  childAt(index: number): PathNode | null;
  /**
   * Like `childAt`, but may return null for a child that is not an element with this local name. That saves a tree from
   * creating most of its node objects.
   */
  elementAt(index: number, localName: string | null): PathNode | null;
  /**
   * The same for a search of descendants: an element with another name is still returned if it may have elements in it.
   * With `isTemporary`, the caller will not compare the node with another, so it need not be the same object next time.
   */
  childToSearchAt(index: number, localName: string | null, isTemporary: boolean): PathNode | null;
  /** Called before the element's own text nodes are read, so that it can warn if some text is missing. */
  warnIfTextIsMissing(): void;
  /** Called when a step looks among the children for a name, or with null for any. A record's ancestor may lack some, and warns. */
  noteSearch?(localName: string | null): void;
  /** Called when `following` or `following-sibling` has passed the last child. A record's ancestor lacks the later ones, and warns. */
  noteSearchPastEnd?(): void;
  /** The URI that a prefix has here; empty if it has none. */
  resolve(prefix: string): string;
  /** Each prefix that is declared here or further out, with its URI here. The URI of an undeclared prefix is empty. */
  declaredPrefixes(): ReadonlyMap<string, string>;
}

/** A node without children. A text node is a whole run of text, and an instruction's name is its target. A namespace's name is its prefix, and its text is its URI. */
export interface PathValue extends AnyNode {
  readonly kind: "attribute" | "namespace" | "text" | "comment" | "instruction";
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

/** Whether a node is a part of its parent's start tag, and so no child. */
export const isInTag = (node: PathNode): node is PathValue & { kind: "attribute" | "namespace" } =>
  node.kind === "attribute" || node.kind === "namespace";

/** A number that puts the nodes of one parent in document order: first namespaces, then attributes, then children. */
export const sortKeyOf = (kind: PathNode["kind"], index: number): number =>
  kind === "attribute" ? index - 2 ** 29 : kind === "namespace" ? index - 2 ** 30 : index;

/** The namespaces in scope at an element, as nodes. XPath leaves their order open; here it is that of their prefixes. */
export function namespacesOf(parent: PathElement): PathValue[] {
  if (parent.kind === "document") return [];
  return [...new Map([...parent.declaredPrefixes(), ["xml", XML_NAMESPACE]])]
    .filter(([, uri]) => uri !== "")
    .sort(([a], [b]) => byCodePoints(a, b))
    .map(([prefix, text], index) => {
      return {
        kind: "namespace",
        parent,
        index,
        name: { ...NO_NAME, localName: prefix },
        text,
        complete: true,
      };
    });
}
