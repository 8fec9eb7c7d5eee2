import { EventQueue } from "@xmlpipe/buffers";
import { detach, isWhitespace, XmlError } from "@xmlpipe/core";
import { BaseReceiver, type DocumentType, type Receiver } from "@xmlpipe/receiver";
import {
  asNode,
  DOCUMENT,
  isElement,
  markAsNode,
  type MarkupNode,
  ORIGIN,
  type Outside,
  PARENT,
  runOf,
  sendMarkup,
  sendNodes,
  XmlElement,
  type XmlNode,
} from "@xmlpipe/tree";
import { parsePath } from "@xmlpipe/xpath";
import type { EditOptions } from "../match/path-filter";
import { TreeFilter } from "../match/tree-filter";

/** Builds a whole document as a tree that keeps every detail of its events, and can send those events again. */
export class DocumentTree extends TreeFilter {
  /** The document node. Its children are the root, and the comments and instructions around the root. */
  readonly top = new XmlElement(DOCUMENT);
  /** The location ids of those comments and instructions. */
  private readonly locations = new Map<unknown, number>();
  /** The comments and instructions that came before the DOCTYPE. */
  private beforeDoctype = new Set<unknown>();
  private readonly doctype = new EventQueue();
  private properties = 0;

  constructor(options: EditOptions) {
    super(new BaseReceiver(), parsePath("/*", ""), options, { exact: true });
  }

  override startDocument(properties: number): void {
    super.startDocument(properties);
    this.properties = properties;
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.doctype.documentType(doctype, locationId);
    this.textElements.declare(doctype);
    this.beforeDoctype = new Set(this.top.children);
  }

  override comment(text: string, locationId: number, properties: number): void {
    if (this.depth > 0) super.comment(text, locationId, properties);
    else this.addOutside({ kind: "comment", text: detach(text) }, locationId);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    if (this.depth > 0) super.processingInstruction(target, data, locationId, properties);
    else this.addOutside({ kind: "instruction", target: detach(target), data: detach(data) }, locationId);
  }

  /**
   * Sends the document in its current state. The receiver's run must have read the same input with the same names, so
   * that name codes and location ids agree. `doctype` holds that run's DOCTYPE events. With `endsLines`, a line end
   * follows each new comment or instruction outside the root.
   */
  sendAgain(receiver: Receiver, doctype: EventQueue, endsLines: boolean): void {
    const context = this.top[ORIGIN]?.context ?? null;
    const { children, doctypeIndex } = this.checkedChildren();
    const run = runOf(context);
    run.again = receiver.getPipelineConfiguration();
    try {
      children.forEach((child, i) => {
        if (i === doctypeIndex) doctype.drain(receiver);
        if (typeof child === "string" || child.kind === "element") {
          return sendNodes([child], receiver, context);
        }
        sendMarkup(child, receiver, this.locations.get(child) ?? 0);
        if (endsLines && !this.locations.has(child)) receiver.characters("\n", 0, 0);
      });
    } finally {
      run.again = undefined;
    }
  }

  /** What the document now has outside its root, for writing it anew. */
  outside(): Outside {
    const { children, doctypeIndex, rootIndex } = this.checkedChildren();
    const send = (receiver: Receiver, first: number, end?: number): void =>
      sendNodes(children.slice(first, end), receiver, null);
    return {
      properties: this.properties,
      sendProlog: (receiver) => {
        send(receiver, 0, doctypeIndex);
        this.doctype.replay(receiver);
        send(receiver, doctypeIndex, rootIndex);
      },
      sendEpilog: (receiver) => send(receiver, rootIndex + 1),
    };
  }

  /** The document's children, with the index of the root, and the index before which the DOCTYPE belongs. */
  private checkedChildren(): { children: XmlNode[]; rootIndex: number; doctypeIndex: number } {
    const children = this.top.children.map(asNode);
    const hasText = children.some((child) => typeof child === "string" && !isWhitespace(child));
    if (hasText || children.filter(isElement).length !== 1) {
      throw new XmlError(
        "not-well-formed",
        "among a document's children there must be one element, and no text",
      );
    }
    const rootIndex = children.findIndex(isElement);
    let doctypeIndex = rootIndex;
    while (doctypeIndex > 0 && !this.beforeDoctype.has(children[doctypeIndex - 1])) doctypeIndex--;
    return { children, rootIndex, doctypeIndex };
  }

  protected finished(root: XmlElement): void {
    this.top[ORIGIN] = { context: this.outerContext, prefix: "", plain: false, details: null };
    root[PARENT] = this.top;
    this.top.children.push(root);
  }

  private addOutside(node: MarkupNode, locationId: number): void {
    this.top.children.push(markAsNode(node));
    this.locations.set(node, locationId);
  }
}
