import { type Event, EventQueue, RecordSize, TagOrder } from "@xmlpipe/buffers";
import {
  asText,
  attributeLength,
  commentLength,
  elementLength,
  instructionLength,
  referenceLength,
  shorten,
} from "@xmlpipe/core";
import {
  type DocumentType,
  type Receiver,
  SKIP,
  SkippingProxy,
  type Stage,
  type Subtree,
  URI_IN_SCOPE,
  WANTS,
} from "@xmlpipe/receiver";
import { NO_NAME, ReadChildren, type StreamStep } from "@xmlpipe/xpath";
import { heldDocument, HeldElement, type HeldNode, HeldValue } from "./held-element";
import type { PathFilter } from "./path-filter";

/**
 * How much of the evaluator's `work` each held event adds to the budget for retries. Retrying the predicates after
 * every event would take quadratic time.
 */
const WORK_PER_EVENT = 16;

/**
 * Goes in front of a stage whose path needs more than start tags, such as `book[price > 10]`. It buffers a node, and
 * all events after it, until the path is decided for that node. So, as with any other path, the stage knows at a
 * node's first event whether the node is selected.
 */
class Lookahead extends SkippingProxy {
  /** The innermost open element, or else the document. */
  private current!: HeldElement;
  /** The text node that the next `characters` event would continue. */
  private textRun: HeldValue | null = null;
  /**
   * The held nodes, from index `head` on. The node at `head`, "the head", is undecided. `queue` has all the held
   * events except the start tags, which the nodes themselves keep.
   */
  private nodes: HeldNode[] = [];
  private head = 0;
  private queue = new EventQueue();
  /** The step that is undecided for the head, and the node at whose end that step can surely be decided. */
  private step!: StreamStep;
  private awaited!: HeldNode;
  /** How many characters of the stream have come so far. */
  private length = 0;
  private latestLocation = 0;
  private readonly order = new TagOrder(this);
  private size!: RecordSize;
  private readChildren!: ReadChildren;
  /** Whether an event that may decide the head has come since the last try. */
  private isWorthRetrying = false;
  /** Such an event leads to a retry only while the evaluator's `work` is below this. */
  private workBudget = 0;
  /** Whether a step can reach a text node. If not, text is collected only as part of its element's text. */
  private readonly needsTextNodes: boolean;

  constructor(private readonly filter: PathFilter) {
    super(filter);
    this.needsTextNodes = filter.path.decidesValues || filter.path.awaitedNames === null;
  }

  override open(): void {
    this.order.open();
    this.current = heldDocument(this, this.names);
    this.textRun = null;
    this.nodes = [];
    this.head = 0;
    this.queue = new EventQueue();
    this.readChildren = ReadChildren.byPredicates(this.filter.path, this.names);
    this.size = new RecordSize(
      this,
      () => `the content that is held in memory for the step ${shorten(this.step.text)}`,
    );
    this.getPipelineConfiguration().declareHeld(() =>
      this.nodes.length === 0 ? null : [this.nodes[this.head].locationId, this.latestLocation],
    );
    super.open();
  }

  override startDocument(properties: number): void {
    this.order.expectContent("startDocument");
    this.out.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.out.documentType(doctype, locationId);
  }

  override setUnparsedEntity(name: string, systemId: string, publicId: string | null): void {
    this.out.setUnparsedEntity(name, systemId, publicId);
  }

  override endDocument(): void {
    this.endTopLevel();
    this.out.endDocument();
  }

  override close(): void {
    this.order.close();
    this.endTopLevel();
    this.next.close();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.order.startElement();
    this.endTextRun();
    const parent = this.current;
    this.current = new HeldElement(this, this.names);
    this.current.start(nameCode, typeCode, locationId, properties);
    this.current.parent = parent;
    this.current.offset = this.length;
    this.latestLocation = locationId;
    this.length += elementLength(this.current.name.displayName);
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.order.expectTag("namespace");
    this.current.declare(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.order.expectTag("attribute");
    const added = this.current.attributes.addAttribute(nameCode, typeCode, value, locationId, properties);
    this.length += attributeLength(this.names.getDisplayName(nameCode), added.value);
  }

  override startContent(): void {
    this.order.startContent();
    const element = this.current;
    element.bind();
    if (this.holdIfNeeded(element)) return this.afterEvent(element);
    element.dropContent();
    element.sendTo(this.next);
  }

  override endElement(): void {
    this.order.endElement();
    this.endTextRun();
    const element = this.current;
    element.end();
    this.current = element.parent as HeldElement;
    if (this.nodes.length === 0) return this.next.endElement();
    this.queue.endElement();
    this.afterEvent(element);
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.nodes.length === 0 && !this.filter.path.decidesValues) {
      return this.next.characters(text, locationId, properties);
    }
    const piece = asText(text, "the text");
    if (this.needsTextNodes && piece !== "" && this.textRun === null) {
      this.textRun = new HeldValue("text", this.current, locationId);
      this.addValue(this.textRun);
    }
    if (this.textRun !== null && this.nodes.length > 0) this.textRun.text += piece;
    this.current.addText(piece);
    this.length += piece.length;
    this.latestLocation = locationId;
    if (this.nodes.length === 0) return this.next.characters(piece, locationId, properties);
    this.queue.characters(piece, locationId, properties);
    this.afterEvent(null);
  }

  override comment(text: string, locationId: number, properties: number): void {
    const comment = new HeldValue("comment", this.current, locationId);
    this.addMarkup(comment, text, (to) => to.comment(text, locationId, properties));
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    const instruction = new HeldValue("instruction", this.current, locationId, {
      ...NO_NAME,
      localName: target,
    });
    this.addMarkup(instruction, data, (to) => to.processingInstruction(target, data, locationId, properties));
  }

  override skippedEntity(name: string, locationId: number): void {
    this.endTextRun();
    if (this.nodes.length > 0) {
      this.current.noteSkippedEntity(() => this.filter.warnOfSkipped(name, locationId));
    }
    this.current.add(null);
    this.length += referenceLength(name);
    this.out.skippedEntity(name, locationId);
    this.afterEvent(null);
  }

  override startEntity(name: string, locationId: number): void {
    this.length += referenceLength(name);
    this.out.startEntity(name, locationId);
    this.afterEvent(null);
  }

  override endEntity(): void {
    this.out.endEntity();
  }

  override [WANTS](subtree: Subtree): boolean {
    const { filter, nodes } = this;
    if (nodes.length === 0) return filter[WANTS](subtree);
    if (subtree.isHeld || nodes[this.head] !== this.current || filter.path.decidesValues) return true;
    return this.readChildren.includes(subtree.nameCode) || !filter.takesHeld(subtree);
  }

  override [SKIP](subtree: Subtree): void {
    if (this.nodes.length === 0) return this.filter[SKIP](subtree);
    this.endTextRun();
    this.queue.addSubtree(subtree);
    this.length += subtree.markupLength + subtree.valueLength;
    this.latestLocation = subtree.locationId;
    this.afterEvent(null);
  }

  [URI_IN_SCOPE](prefix: string): string {
    this.order.expectContent("sendContent");
    return this.current.resolve(prefix);
  }

  /** Where events go: to the stage, or to the queue while a node is held. */
  private get out(): PathFilter | EventQueue {
    return this.nodes.length === 0 ? this.filter : this.queue;
  }

  private addMarkup(value: HeldValue, text: string, event: Event): void {
    this.endTextRun();
    value.text = asText(text, "the text");
    value.complete = true;
    this.addValue(value);
    this.length +=
      value.kind === "comment"
        ? commentLength(value.text)
        : instructionLength(value.name.localName, value.text);
    this.latestLocation = value.locationId;
    event(this.out);
    this.afterEvent(null);
  }

  private addValue(value: HeldValue): void {
    value.offset = this.length;
    if (this.filter.path.decidesValues) this.holdIfNeeded(value);
    else this.current.add(value);
  }

  /** Called when a node starts. Holds the node, and returns true, if it is undecided or comes after a held node. */
  private holdIfNeeded(node: HeldNode): boolean {
    const parent = node.parent as HeldElement;
    if (this.nodes.length === 0) {
      const step = this.filter.matcher.decide(node);
      if (step === null) return false;
      this.waitFor(step, node);
      this.resetForNewHead();
      // Some steps hold a parent from a certain child on. This node may be that child, so the parent collects
      // content.
      parent.lacksContent = this.filter.path.held.length === 0;
    }
    parent.add(node);
    node.eventsBefore = this.queue.end;
    this.nodes.push(node);
    return true;
  }

  private endTextRun(): void {
    const { textRun } = this;
    if (textRun === null) return;
    textRun.complete = true;
    this.textRun = null;
    if (this.nodes.length > 0 && this.nodes[this.head] === textRun) this.afterEvent(null);
  }

  private endTopLevel(): void {
    if (this.current.kind === "element") return;
    this.endTextRun();
    this.current.complete = true;
    this.afterEvent(null);
    this.current = heldDocument(this, this.names);
  }

  /**
   * Called after an event. If a node is held, retries the head when that is worthwhile, and checks the size limit.
   * `element` is the element that the event starts or ends, if any.
   */
  private afterEvent(element: HeldElement | null): void {
    if (this.nodes.length === 0) return;
    const { matcher, path } = this.filter;
    const { awaitedNames } = path;
    const { rest } = this.step;
    const head = this.nodes[this.head];
    this.workBudget += WORK_PER_EVENT;
    // Without namespace processing, a prefix is part of the local name.
    this.isWorthRetrying ||=
      rest === null &&
      element !== head &&
      (awaitedNames === null ||
        (element !== null &&
          (awaitedNames.has(element.name.localName) || element.name.localName.includes(":"))));
    const isLarge = this.length - head.offset > this.size.nextCheck;
    if (
      this.awaited.complete ||
      isLarge ||
      (this.isWorthRetrying && matcher.evaluator.work < this.workBudget)
    ) {
      this.releaseDecided();
    }
    if (isLarge && this.nodes[this.head] === head) {
      this.size.check(this.length - head.offset, head.locationId);
    }
  }

  /** Sends the held events to the stage, up to the next node that cannot be decided yet. */
  private releaseDecided(): void {
    const { next, queue, nodes } = this;
    const { matcher } = this.filter;
    const from = this.head;
    this.isWorthRetrying = false;
    for (; this.head < nodes.length; this.head++) {
      const node = nodes[this.head];
      const step = matcher.decide(node);
      if (step !== null) {
        this.waitFor(step, node);
        break;
      }
      if (node instanceof HeldElement) node.sendTo(next);
      queue.drain(next, nodes.at(this.head + 1)?.eventsBefore);
    }
    if (this.head === from) return;
    // Sent nodes are removed only once they are half of the array, so that the copying takes linear time.
    if (2 * this.head >= nodes.length) {
      this.nodes = nodes.slice(this.head);
      this.head = 0;
    }
    this.resetForNewHead();
    if (this.nodes.length > 0) return;
    for (let open: HeldElement | null = this.current; open?.lacksContent === false; open = open.parent) {
      open.dropContent();
    }
  }

  private waitFor(step: StreamStep, node: HeldNode): void {
    this.step = step;
    this.awaited = step.rest?.triggers.size ? (node.parent as HeldElement) : node;
  }

  private resetForNewHead(): void {
    this.isWorthRetrying = false;
    this.workBudget = this.filter.matcher.evaluator.work + 16 * WORK_PER_EVENT;
    this.size.start(0);
  }
}

/**
 * Returns the receiver to send events to: the filter itself, or a `Lookahead` if the path needs more than start tags.
 */
export function withLookahead(filter: PathFilter): Receiver {
  return filter.path.needsLookahead ? new Lookahead(filter) : filter;
}

/** Makes a stage from a filter that changes the document. */
export const editingStage =
  (make: (next: Receiver) => PathFilter): Stage =>
  (next) =>
    withLookahead(Object.assign(make(next), { changesMatches: true }));
