import { type Event, EventQueue, ForwardingRelay } from "@xmlpipe/buffers";
import { asText } from "@xmlpipe/core";
import {
  type DocumentType,
  type HoldingStage,
  INTERNAL,
  type Receiver,
  sendSkipped,
  SKIP,
  type Subtree,
  WANTS,
  wantsEvents,
} from "@xmlpipe/receiver";
import { EditTracker, LOOKAHEAD } from "./edit-tracker";
import { layoutIn, type LayoutOptions } from "./policy";

/** An event that waits in the queue. */
interface Wait {
  /** Its number in the queue, and the tracker's position when it came. */
  readonly number: number;
  readonly position: number;
  readonly isReady: () => boolean;
}

/** Stands behind a stage that edits. While a change of white space is undecided, it holds that and all later events. */
export class LayoutGate extends ForwardingRelay implements HoldingStage {
  tracker!: EditTracker;
  private queue = new EventQueue();
  private waits: Wait[] = [];
  /** The next receiver, or the queue while anything waits. */
  private out: Receiver;
  /** It stays true if the next receiver throws, since that must then get no more events. */
  private isSending = false;

  constructor(
    private readonly next: Receiver,
    private readonly options: LayoutOptions,
  ) {
    super([next]);
    this.out = next;
  }

  /** Sends an event once `isReady` returns true. `locationId` is where the input that the event needs starts. */
  later(event: Event, isReady: () => boolean, locationId: number): void {
    const { queue, waits } = this;
    if (waits.length === 0 && isReady()) return event(this.next);
    waits.push({ number: queue.end, position: this.tracker.position, isReady });
    queue.relay(event, locationId);
    this.out = queue;
  }

  get heldSince(): number | null {
    return this.waits.at(0)?.position ?? null;
  }

  stopWaiting(): void {
    if (this.waits.length === 0 || this.isSending) return;
    this.tracker.stopWaiting();
    this.release();
  }

  override open(): void {
    const pipe = this.getPipelineConfiguration();
    this.tracker = new EditTracker(this, layoutIn(pipe, this.options));
    this.queue = new EventQueue();
    this.waits = [];
    this.out = this.next;
    this.isSending = false;
    pipe.declareHeld(() => this.queue.range);
    pipe[INTERNAL].holdingStages.add(this);
    this.next.open();
  }

  override startDocument(properties: number): void {
    this.tracker.startDocument(properties);
    this.out.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.tracker.documentType(doctype);
    this.out.documentType(doctype, locationId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.tracker.startElement(nameCode, locationId);
    this.out.startElement(nameCode, typeCode, locationId, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.tracker.attribute(nameCode, asText(value, "an attribute's value"));
    this.out.attribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    this.out.startContent();
    this.release();
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.tracker.characters(asText(text, "the text"), locationId, properties);
    this.out.characters(text, locationId, properties);
    this.release();
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.tracker.advance(text);
    super.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.tracker.advance(data);
    super.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.tracker.skippedEntity(locationId);
    super.skippedEntity(name, locationId);
  }

  override endElement(): void {
    this.tracker.endElement();
    this.out.endElement();
    this.release();
  }

  [WANTS](subtree: Subtree): boolean {
    return (
      subtree.isHeld || this.waits.length > 0 || this.tracker.depth === 0 || wantsEvents(this.next, subtree)
    );
  }

  [SKIP](subtree: Subtree): void {
    this.tracker.skip(subtree);
    sendSkipped(this.next, subtree);
  }

  override endDocument(): void {
    if (this.tracker.depth === 0) this.stopWaiting();
    this.out.endDocument();
  }

  override close(): void {
    this.queue.drain(this.next);
    this.waits = [];
    this.getPipelineConfiguration()[INTERNAL].holdingStages.remove(this);
    this.next.close();
  }

  protected relay(event: Event): void {
    this.tracker.advance("");
    event(this.out);
    this.release();
  }

  /** Sends all up to the first event that must still wait. */
  private release(): void {
    const { waits } = this;
    if (waits.length === 0) return;
    const tooOld = this.tracker.position - LOOKAHEAD;
    while (waits.length > 0 && (waits[0].isReady() || waits[0].position < tooOld)) waits.shift();
    this.isSending = true;
    this.queue.drain(this.next, waits.at(0)?.number);
    this.isSending = false;
    if (waits.length === 0) this.out = this.next;
  }
}
