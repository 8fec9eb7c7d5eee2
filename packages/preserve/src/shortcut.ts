// Most of a file passes the stages unchanged: the emitter gets each event before the parser sends the next. Such events
// need no tokens. The shortcut only notes how far they reach, and which of their elements are still open. When an event
// is changed, dropped or delayed, the shortcut puts those notes on the tape. The state is then the same as if the
// shortcut had never been taken.
import { AttributeSlots, type PendingTag } from "@xmlpipe/buffers";
import { type NamePool, ReceiverOptions } from "@xmlpipe/receiver";
import type { Source } from "./source";
import { haveSameAttributes } from "./tag-parts";
import { Kind, type Token } from "./token";

const { SELF_CLOSING, USE_CDATA } = ReceiverOptions;

/** A start tag, an end tag, a text, a comment or a skipped element, as the parser sent it. */
class NotedEvent {
  start = 0;
  end = 0;
  code = 0;
  value = "";
  location = 0;
  properties = 0;

  constructor(readonly kind: Kind) {}
}

/**
 * The recorder offers each parser event to the shortcut. The emitter then asks whether the event it received is the
 * same.
 */
export class Shortcut {
  /** Where the parser is in the input; null inside an entity, and without a parser. */
  private offset = (): number | null => null;
  private isOn = false;
  /** `from` is the offset where the tape ends, and `to` is the end of the last event that reached the emitter. */
  private from = 0;
  private to = 0;
  /** The event that has been offered but has not reached the emitter yet, and its attributes. */
  private offered: NotedEvent | null = null;
  private attributes!: AttributeSlots;
  /** The start tags of the elements that were opened on the shortcut. Entries from `depth` on are kept for reuse. */
  private readonly tags: NotedEvent[] = [];
  private depth = 0;
  private readonly endTag = new NotedEvent(Kind.End);
  private readonly subtree = new NotedEvent(Kind.Passed);
  private readonly comment = new NotedEvent(Kind.Comment);
  private readonly text = new NotedEvent(Kind.Text);
  /** Whether the last event was `text`, whose last line may still be removed along with the next element. */
  private endsInText = false;

  constructor(
    private readonly source: Source,
    /** Has the emitter copy a token whose events it skipped because of the shortcut. */
    private readonly catchUp: (token: Token) => void,
  ) {}

  follow(offset: () => number | null, pool: NamePool): void {
    this.offset = offset;
    this.attributes = new AttributeSlots(pool);
  }

  /** Starts the shortcut at `offset`, the end of the last token. The output must end with a copy of that token. */
  start(offset: number): void {
    this.isOn = this.source.parent >= 0;
    this.from = this.to = offset;
  }

  // Each `offer` method returns whether the shortcut takes the event. If not, the shortcut has been left, and the
  // caller records the event.

  offerStartTag(nameCode: number, locationId: number, properties: number): boolean {
    if (!this.isOn) return false;
    if (this.depth === this.tags.length) this.tags.push(new NotedEvent(Kind.Start));
    const tag = this.tags[this.depth];
    if (!this.offer(tag)) return false;
    tag.code = nameCode;
    tag.location = locationId;
    tag.properties = properties;
    this.attributes.clear();
    return true;
  }

  offerAttribute(nameCode: number, value: string, locationId: number, properties: number): boolean {
    if (this.offered?.kind !== Kind.Start) return this.leave();
    this.attributes.addAttribute(nameCode, -1, value, locationId, properties);
    return true;
  }

  offerEndTag(): boolean {
    if (this.depth === 0) return this.leave();
    if (!this.offer(this.endTag)) return false;
    // An end tag that a repair has supplied has no text to copy.
    return (
      this.endTag.end > this.to ||
      (this.tags[this.depth - 1].properties & SELF_CLOSING) !== 0 ||
      this.withdraw()
    );
  }

  offerText(value: string, locationId: number, properties: number): boolean {
    if (!this.isOn || this.endsInText || value === "" || (properties & USE_CDATA) !== 0) return this.leave();
    const { text } = this;
    if (!this.offer(text)) return false;
    text.value = value;
    text.location = locationId;
    text.properties = properties;
    return true;
  }

  offerComment(value: string, locationId: number): boolean {
    if (!this.isOn || !this.offer(this.comment)) return false;
    this.comment.value = value;
    this.comment.location = locationId;
    return true;
  }

  offerSubtree(locationId: number): boolean {
    if (!this.isOn || !this.offer(this.subtree)) return false;
    this.subtree.location = locationId;
    return true;
  }

  // Each `passes` method returns whether an event equals the offered one. If not, the shortcut has been left, and the
  // caller writes the event.

  passesStartTag({ attributes, declares, locationId, nameCode }: PendingTag): boolean {
    const tag = this.offered;
    if (tag?.kind !== Kind.Start || tag.code !== nameCode || tag.location !== locationId) return this.leave();
    if (declares || !haveSameAttributes(this.attributes, attributes)) return this.leave();
    this.depth++;
    return this.pass(tag);
  }

  /** The start tag that has just passed. */
  get passedTag(): NotedEvent {
    return this.tags[this.depth - 1];
  }

  passesEndTag(): boolean {
    if (this.offered !== this.endTag) return this.leave();
    this.depth--;
    return this.pass(this.endTag);
  }

  /** Returns the offset of the subtree's end if it is the offered one, and otherwise null. */
  passSubtree(locationId: number): number | null {
    const { subtree } = this;
    const isOffered = this.offered === subtree && subtree.location === locationId;
    return (isOffered ? this.pass(subtree) : this.leave()) ? this.to : null;
  }

  passesComment(value: string, locationId: number): boolean {
    const { comment } = this;
    const isOffered = this.offered === comment && comment.value === value && comment.location === locationId;
    return isOffered ? this.pass(comment) : this.leave();
  }

  passesText(value: string, locationId: number, properties: number): boolean {
    const { text } = this;
    return this.offered === text &&
      text.value === value &&
      text.location === locationId &&
      text.properties === properties
      ? this.pass(text)
      : this.leave();
  }

  /**
   * Leaves the shortcut, and brings the tape and the output up to date. Always returns false, so that a caller can
   * return the result.
   */
  leave(): false {
    if (this.isOn) this.recordNotedEvents();
    return false;
  }

  private offer(note: NotedEvent): boolean {
    const end = this.offset();
    if (this.offered !== null || end === null) return this.leave();
    note.start = this.to;
    note.end = end;
    this.offered = note;
    return true;
  }

  private withdraw(): false {
    this.offered = null;
    return this.leave();
  }

  private pass(note: NotedEvent): true {
    this.offered = null;
    this.to = note.end;
    this.endsInText = note === this.text;
    return true;
  }

  private recordNotedEvents(): void {
    const { attributes, endsInText, offered, source } = this;
    const passed = [...this.tags.slice(0, this.depth), ...(endsInText ? [this.text] : [])];
    this.isOn = this.endsInText = false;
    this.offered = null;
    this.depth = 0;
    for (const note of passed) {
      this.copyUpTo(note.start);
      this.catchUp(this.record(note));
      source.consume(note.kind, note.location);
    }
    this.copyUpTo(this.to);
    if (offered === null) return;
    this.record(offered);
    if (offered.kind !== Kind.Start) return;
    for (const { nameCode, value, locationId, properties } of attributes.slots.slice(0, attributes.length)) {
      source.addPart(Kind.Attribute, nameCode, value, locationId, properties);
    }
  }

  private copyUpTo(offset: number): void {
    if (offset <= this.from) return;
    this.from = offset;
    this.catchUp(this.source.add(Kind.Passed, offset, 0, false));
  }

  private record({ kind, end, code, value, location, properties }: NotedEvent): Token {
    this.from = end;
    return Object.assign(this.source.add(kind, end, location, false), { code, value, properties });
  }
}
