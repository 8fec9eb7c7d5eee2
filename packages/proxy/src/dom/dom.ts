/** A node of any W3C DOM. It has only one member, so that a user needs no DOM types. */
export interface DomNode {
  /** 1 for an element, 9 for a document and 11 for a fragment. */
  readonly nodeType: number;
}

/** The values of `nodeType`. */
export const NodeType = {
  Element: 1,
  Text: 3,
  Cdata: 4,
  Instruction: 7,
  Comment: 8,
  Document: 9,
  Doctype: 10,
  Fragment: 11,
} as const;

export interface Named {
  readonly namespaceURI: string | null;
  readonly prefix: string | null;
  readonly localName: string;
}

/** What the bridges use of a node. Each member is there only on the kinds of node that the standard gives it. */
export interface AnyNode extends DomNode, Named {
  readonly nodeName: string;
  readonly nodeValue: string;
  readonly ownerDocument: DomDocument | null;
  readonly parentNode: AnyNode | null;
  readonly firstChild: AnyNode | null;
  readonly nextSibling: AnyNode | null;
  readonly attributes: ArrayLike<Named & { readonly value: string }>;
  readonly publicId: string | null;
  readonly systemId: string | null;
  /** Only xmldom still has it. */
  readonly internalSubset?: string | null;
  lookupNamespaceURI(prefix: string | null): string | null;
  appendChild(child: AnyNode): unknown;
  setAttribute(name: string, value: string): void;
  setAttributeNS(uri: string | null, name: string, value: string): void;
}

export interface DomDocument extends AnyNode {
  readonly contentType?: string;
  readonly documentElement: AnyNode | null;
  readonly implementation: {
    createDocumentType(name: string, publicId: string, systemId: string, subset?: string): AnyNode;
  };
  createElement(name: string): AnyNode;
  createElementNS(uri: string | null, name: string): AnyNode;
  createTextNode(text: string): AnyNode;
  createCDATASection(text: string): AnyNode;
  createComment(text: string): AnyNode;
  createProcessingInstruction(target: string, data: string): AnyNode;
}

const CONTAINERS: unknown[] = [NodeType.Element, NodeType.Document, NodeType.Fragment];

/** The kind of value that both bridges take. */
export const CONTAINER = {
  name: "a DOM's document, element or fragment",
  test: (value: unknown): boolean => CONTAINERS.includes((value as Partial<DomNode> | null)?.nodeType),
};
