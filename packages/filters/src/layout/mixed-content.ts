import { type Event, EventQueue, ForwardingRelay } from "@xmlpipe/buffers";
import { asText, NamespaceScope } from "@xmlpipe/core";
import {
  type DocumentType,
  missingEvent,
  type NamePool,
  type Receiver,
  URI_IN_SCOPE,
} from "@xmlpipe/receiver";
import { Keep } from "./policy";
import { Role } from "./text-elements";
import { LayoutTracker } from "./tracker";
import { warnOfSignature } from "./warnings";

/** The marker puts an element's `Keep` bits into the properties of `startElement`, shifted this far. */
export const KEEP_SHIFT = 28;
export const KEEP_BITS = 0b111 << KEEP_SHIFT;

// The marker looks at least this far ahead.
const EVENTS = 8192;
const CHARACTERS = 2 ** 20;

/** Marks a held start tag when its element turns out to have text. */
class MarkingTracker extends LayoutTracker {
  /** By depth, the number of each open element's start event. At 0 is that of the first element on a fragment's line. */
  readonly numbers = [-1];

  constructor(
    names: NamePool,
    named: readonly string[],
    private readonly queue: EventQueue,
  ) {
    super(names, named);
  }

  protected startedLine(): void {
    this.numbers[0] = -1;
  }

  protected becameContent(reason: Keep): void {
    this.queue.mark(this.numbers[this.depth], reason << KEEP_SHIFT);
  }

  /** Whether an element has ended that nothing can make mixed content any more. */
  get isPastRoot(): boolean {
    return this.depth === 0 && !this.isFragment;
  }
}

/**
 * In `<p><b>x</b> y</p>`, nothing shows that `p` is mixed until after `b`. So this holds events back for a while, and
 * marks each start tag with the reasons why its element's white space is content.
 */
export class MixedContentMarker extends ForwardingRelay {
  private queue = new EventQueue();
  private tracker!: MarkingTracker;
  /** The events before this number are sent once enough have come after it. */
  private due = 0;
  private characterCount = 0;
  private hasMetSignature = false;
  private scope = new NamespaceScope();
  private isOpen = false;

  constructor(
    private readonly next: Receiver,
    private readonly named: readonly string[],
  ) {
    super([next]);
  }

  override open(): void {
    this.queue = new EventQueue();
    this.tracker = new MarkingTracker(this.names, this.named, this.queue);
    this.due = this.characterCount = 0;
    this.hasMetSignature = false;
    this.isOpen = true;
    this.scope = new NamespaceScope();
    this.getPipelineConfiguration().declareHeld(() => this.queue.range);
    this.next.open();
  }

  override startDocument(properties: number): void {
    if (!this.isOpen) throw missingEvent(this, "startDocument", "open");
    this.tracker.startDocument(properties);
    super.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.tracker.documentType(doctype);
    super.documentType(doctype, locationId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    const { queue, tracker } = this;
    this.scope.enter();
    const role = tracker.startElement(nameCode, locationId);
    tracker.numbers[tracker.depth] = queue.end;
    if (tracker.depth === 1) tracker.numbers[0] = queue.end;
    queue.startElement(nameCode, typeCode, locationId, properties);
    if ((role & Role.Signature) === 0 || this.hasMetSignature) return;
    this.hasMetSignature = true;
    warnOfSignature(this, locationId);
  }

  override namespace(namespaceCode: number, properties: number): void {
    const { names } = this;
    this.scope.bind(
      names.getPrefixFromNamespaceCode(namespaceCode),
      names.getURIFromNamespaceCode(namespaceCode),
    );
    super.namespace(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.characterCount += asText(value, "an attribute's value").length;
    this.tracker.attribute(nameCode, value);
    this.queue.attribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    const { queue, tracker } = this;
    if (tracker.keep !== Keep.Nothing) queue.mark(tracker.numbers[tracker.depth], tracker.keep << KEEP_SHIFT);
    queue.startContent();
    this.advanceIfFull();
  }

  override characters(text: string, locationId: number, properties: number): void {
    text = asText(text, "the text");
    this.tracker.characters(text, locationId, properties);
    this.characterCount += text.length;
    this.queue.characters(text, locationId, properties);
    this.advanceIfFull();
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.characterCount += asText(text, "the comment").length;
    super.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.characterCount += asText(data, "the instruction's data").length;
    super.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.tracker.skippedEntity(locationId);
    super.skippedEntity(name, locationId);
  }

  override endElement(): void {
    this.scope.leave();
    this.tracker.endElement();
    this.queue.endElement();
    if (this.tracker.isPastRoot) this.flush();
    else this.advanceIfFull();
  }

  override close(): void {
    this.flush();
    this.next.close();
  }

  [URI_IN_SCOPE](prefix: string): string {
    return this.scope.resolve(prefix);
  }

  protected relay(event: Event): void {
    this.queue.relay(event);
    this.advanceIfFull();
  }

  private advanceIfFull(): void {
    if (this.queue.end - this.due >= EVENTS || this.characterCount >= CHARACTERS) this.advance();
  }

  private advance(): void {
    this.queue.drain(this.next, this.due);
    this.due = this.queue.end;
    this.characterCount = 0;
  }

  private flush(): void {
    this.advance();
    this.advance();
  }
}
