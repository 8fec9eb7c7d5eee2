import { asText, errorAt } from "@xmlpipe/errors";
import { type Event, EventQueue, OUT_OF_ORDER } from "@xmlpipe/gathering";
import { ProxyReceiver, type Receiver, type Stage } from "@xmlpipe/receiver";
import { keepingNamespaces } from "@xmlpipe/receiver/internal";
import { HeldElement } from "./held-element";
import type { PathFilter } from "./path-filter";
import { RecordSize } from "./record-size";

/** How much evaluating each held event pays for. Trying again after every event would take quadratic time. */
const WORK_PER_EVENT = 16;

/**
 * Stands in front of a stage whose path has predicates on content. It holds a start tag, with all that follows it,
 * until its predicates are decided, and so lets the stage know its verdict at the tag as it does for any other path.
 */
class Lookahead extends ProxyReceiver {
  private current: HeldElement | null = null;
  /** The start tags that wait, from the undecided one at `head` on, and all the other events after that one. */
  private tags: HeldElement[] = [];
  private head = 0;
  private queue = new EventQueue();
  /** The characters of the stream so far. */
  private length = 0;
  private latestAt = 0;
  private size!: RecordSize;
  /** Whether something has come that may decide the head, and the evaluator's `work` up to which it may be tried. */
  private hasNews = false;
  private budget = 0;

  constructor(private readonly filter: PathFilter) {
    super(filter);
  }

  override open(): void {
    this.current = null;
    this.tags = [];
    this.head = 0;
    this.queue = new EventQueue();
    this.size = new RecordSize(this, "the element that starts here, held until its predicate is decided,");
    this.getPipelineConfiguration().declareHeld(() =>
      this.tags.length === 0 ? null : [this.tags[this.head].locationId, this.latestAt],
    );
    super.open();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    const parent = this.current;
    this.current = new HeldElement(this, this.names);
    this.current.start(nameCode, typeCode, locationId, properties);
    this.current.parent = parent;
    this.current.offset = this.length;
    this.latestAt = locationId;
    this.length += this.current.name.displayName.length + "</>".length;
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.element.declare(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    ({ value } = this.element.attributes.addAttribute(nameCode, typeCode, value, locationId, properties));
    this.length += this.names.getDisplayName(nameCode).length + value.length + ' =""'.length;
  }

  override startContent(): void {
    const { element } = this;
    element.place();
    const isFirst = this.tags.length === 0;
    if (isFirst && this.filter.matcher.decide(element)) return element.release(this.next);
    element.eventsBefore = this.queue.end;
    this.tags.push(element);
    if (isFirst) this.waitForHead();
    else this.noteHeld(element);
  }

  override endElement(): void {
    const { element } = this;
    element.end();
    this.current = element.parent;
    if (this.tags.length === 0) return this.next.endElement();
    this.queue.endElement();
    this.noteHeld(element);
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.tags.length === 0) return this.next.characters(text, locationId, properties);
    const piece = asText(text, "the text");
    if (piece !== "") this.element.add(piece);
    this.length += piece.length;
    this.latestAt = locationId;
    this.queue.characters(piece, locationId, properties);
    this.noteHeld(null);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.markup(text, (to) => to.comment(text, locationId, properties));
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.markup(target + data, (to) => to.processingInstruction(target, data, locationId, properties));
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.tags.length > 0) this.element.lacksText(() => this.filter.warnOfSkipped(name, locationId));
    this.markup(name, (to) => to.skippedEntity(name, locationId));
  }

  override startEntity(name: string, locationId: number): void {
    this.length += name.length + "&;".length;
    (this.tags.length === 0 ? this.filter : this.queue).startEntity(name, locationId);
    if (this.tags.length > 0) this.noteHeld(null);
  }

  override endEntity(): void {
    (this.tags.length === 0 ? this.filter : this.queue).endEntity();
  }

  private get element(): HeldElement {
    if (this.current !== null) return this.current;
    throw errorAt(this, 0, "event-order", `an event ${OUT_OF_ORDER}`);
  }

  private markup(text: string, event: Event): void {
    if (this.tags.length === 0) return event(this.next);
    this.element.add(null);
    this.length += asText(text, "the text").length + "<??>".length;
    this.queue.relay(event);
    this.noteHeld(null);
  }

  /** An event has come behind the undecided tag. `element` is the one that starts or ends with it. */
  private noteHeld(element: HeldElement | null): void {
    const { awaitedNames } = this.filter.path;
    const head = this.tags[this.head];
    this.budget += WORK_PER_EVENT;
    // Without namespace processing, a prefix is part of the local name.
    this.hasNews ||=
      awaitedNames === null ||
      (element !== null &&
        (awaitedNames.has(element.name.localName) || element.name.localName.includes(":")));
    const isLarge = this.length - head.offset > this.size.safe;
    if (head.complete || isLarge || (this.hasNews && this.filter.matcher.evaluator.work < this.budget)) {
      this.advance();
    }
    if (isLarge && this.tags[this.head] === head) {
      this.size.check(this.length - head.offset, head.locationId);
    }
  }

  /** Passes on all up to the next start tag that cannot be decided yet. */
  private advance(): void {
    const { next, queue, tags } = this;
    const { matcher } = this.filter;
    const from = this.head;
    this.hasNews = false;
    for (; this.head < tags.length && matcher.decide(tags[this.head]); this.head++) {
      tags[this.head].release(next);
      queue.drain(next, tags.at(this.head + 1)?.eventsBefore);
    }
    if (this.head === from) return;
    // What has been passed on is cut off once it is the larger part, so that the copying stays linear.
    if (2 * this.head >= tags.length) [this.tags, this.head] = [tags.slice(this.head), 0];
    this.waitForHead();
  }

  private waitForHead(): void {
    this.hasNews = false;
    this.budget = this.filter.matcher.evaluator.work + 16 * WORK_PER_EVENT;
    this.size.reset();
  }
}

/** The receiver that feeds a path's stage: the stage itself, unless a predicate needs more than a start tag. */
export function inFrontOf(filter: PathFilter): Receiver {
  return filter.path.looksAround ? new Lookahead(filter) : filter;
}

/** The stage for a filter that only leaves events out, or that repairs the namespaces of what it changes. */
export const stageOf = (make: (next: Receiver) => PathFilter): Stage =>
  keepingNamespaces((next) => inFrontOf(make(next)));
