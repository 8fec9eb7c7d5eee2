// The one walk that turns a tree into events. `toXml`, `innerXml`, `serialize`, saving and the stages all use it.
import { KEEPS_LINE, packLocation, type Receiver } from "@xmlpipe/receiver";
import type { Context } from "../context";
import { type Details, type MarkedText, placeTexts } from "../details";
import { ORIGIN, walk } from "../nodes";
import type { MarkupNode, XmlElement, XmlNode } from "../xml-element";
import { detailsIn, sendStartTag } from "./send-tag";

/** An element whose children are being sent. */
interface ParentState {
  readonly context: Context | null;
  /** Null unless the element was parsed in this run. */
  readonly details: Details | null;
  readonly texts: readonly MarkedText[];
  /** How many of `texts` have been sent. */
  sent: number;
}

const NO_TEXTS: readonly MarkedText[] = [];

/** Sends nodes as events. Names that a user changed may need declarations that are not sent, so the receiver must repair namespaces. */
export class NodeSender {
  private readonly outerParents: ParentState[] = [];
  private parent: ParentState;
  /** The depth of the elements that `declareAllHere` was called for, or -1. */
  private wholeDepth = -1;

  constructor(
    private readonly receiver: Receiver,
    /** The namespaces that the receiver has in scope. */
    private readonly outer: Context | null,
    /** The namespaces in scope around the nodes in their tree. */
    around: Context | null,
    /** The location for nodes that have none of their own. */
    private locationId = 0,
    /** More properties for the outermost elements, if they are not from the input. */
    private readonly marks = 0,
  ) {
    this.parent = { context: around, details: null, texts: NO_TEXTS, sent: 0 };
  }

  /** Has the elements that are sent at the current place declare all the namespaces that they inherited, as a root does. */
  declareAllHere(): void {
    this.wholeDepth = this.outerParents.length;
  }

  /** Sends whole nodes at the current place. */
  send(nodes: readonly XmlNode[]): void {
    walk(nodes, this);
  }

  /** Sends an element's start tag. `index` is its place among its siblings. */
  enter(element: XmlElement, index: number): boolean {
    const { parent, outerParents, receiver } = this;
    this.sendMarked(index);
    const details = detailsIn(receiver.getPipelineConfiguration(), element);
    this.locationId =
      details?.locationId ||
      (element.line > 0 ? packLocation(element.line, element.column) : this.locationId);
    const known = outerParents.length === 0 ? this.outer : parent.context;
    const context = sendStartTag(
      element,
      receiver,
      parent.context,
      this.locationId,
      known,
      outerParents.length === this.wholeDepth,
      outerParents.length === 0 ? this.marks : 0,
    );
    const texts = element[ORIGIN]?.texts ?? (details ?? element[ORIGIN]?.details)?.markedTexts();
    outerParents.push(parent);
    this.parent = {
      context,
      details,
      texts: texts ? placeTexts(texts, element.children) : NO_TEXTS,
      sent: 0,
    };
    return true;
  }

  /** Sends the children of the innermost element, from the index `first` up to `end`. More nodes may follow before `leave`. */
  sendChildren({ children }: XmlElement, first = 0, end = children.length): void {
    walk(end === children.length ? children : children.slice(0, end), this, first);
    if (end === children.length) this.sendMarked(end);
  }

  /** Sends an element's end. */
  leave(element: XmlElement): void {
    this.sendMarked(element.children.length);
    this.parent = this.outerParents.pop() as ParentState;
    this.receiver.endElement();
  }

  /** Sends a child that is not an element. */
  leaf(node: string | MarkupNode, index: number): void {
    const { parent, locationId, receiver } = this;
    if (this.sendMarked(index) === node) return;
    if (typeof node === "string") receiver.characters(node, locationId, 0);
    else sendMarkup(node, receiver, parent.details?.locationOf(node) ?? locationId);
  }

  /** Sends the marked text at an index of the innermost element, if there is one, and returns it. */
  protected sendMarked(index: number): string | undefined {
    const { parent } = this;
    const run = parent.sent < parent.texts.length ? parent.texts[parent.sent] : undefined;
    if (run?.index !== index) return undefined;
    parent.sent++;
    const bits = parent.context?.run.options.layout === false ? KEEPS_LINE : 0;
    sendSpans(run, this.receiver, parent.details === null ? this.locationId : null, bits);
    return run.text;
  }
}

/** Sends nodes to an open receiver, with `context` in scope. `locationId` is used for nodes that have no location. */
export function sendNodes(
  nodes: readonly XmlNode[],
  receiver: Receiver,
  context: Context | null,
  locationId = 0,
  marks = 0,
): void {
  new NodeSender(receiver, context, context, locationId, marks).send(nodes);
}

/** Sends a comment, an instruction or a skipped entity. */
export function sendMarkup(node: MarkupNode, receiver: Receiver, locationId: number): void {
  if (node.kind === "comment") receiver.comment(node.text, locationId, 0);
  else if (node.kind === "instruction") receiver.processingInstruction(node.target, node.data, locationId, 0);
  else receiver.skippedEntity(node.name, locationId);
}

/**
 * Sends a run of text as its original events. `locationOverride` replaces the spans' locations if those are from
 * another run. `bits` are added to the spans' properties.
 */
function sendSpans(
  { text, spans }: MarkedText,
  receiver: Receiver,
  locationOverride: number | null,
  bits: number,
): void {
  let sent = 0;
  for (const { start, end, locationId, properties, entity } of spans) {
    if (start > sent) receiver.characters(text.slice(sent, start), locationOverride ?? locationId, 0);
    if (entity === undefined) {
      sent = end;
      receiver.characters(text.slice(start, end), locationOverride ?? locationId, properties | bits);
    } else if (entity === null) receiver.endEntity?.();
    else receiver.startEntity?.(entity, locationOverride ?? locationId);
  }
  if (sent < text.length) receiver.characters(text.slice(sent), locationOverride ?? spans[0].locationId, 0);
}
