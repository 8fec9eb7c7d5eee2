import type { Attribute } from "@xmlpipe/attributes";
import { PendingTag } from "@xmlpipe/buffers";
import type { DocumentType, NamePool, QName, Receiver } from "@xmlpipe/receiver";
import { HeldEvents } from "./held-events";
import type { EventObserver, LinkedProxy } from "./link";

/** A name as SAX gives it. */
export type SaxName = Pick<Attribute, "uri" | "localName" | "qName">;

/** Whether a name from SAX is this one, with the same prefix. */
export const isSameName = (name: SaxName, { uri, displayName }: QName): boolean =>
  name.qName === displayName && name.uri === uri;

/** A `characters` event. */
export interface TextEvent {
  readonly text: string;
  readonly locationId: number;
  readonly properties: number;
}

/** The events that a proxy was given, with all that SAX cannot say of them. It finds the one that a SAX call stands for. */
export class Originals implements EventObserver {
  phase: EventObserver["phase"] = "content";
  doctype: DocumentType | null = null;
  /** Gets the `setUnparsedEntity` events, for which SAX has no call, if it was sent the DOCTYPE unchanged. */
  doctypeReceiver: Receiver | null = null;
  /** How many documents have started, and the properties of the latest. */
  documents = 0;
  documentProperties = 0;
  /** The latest text event, or null if a start tag has come since. */
  text: TextEvent | null = null;
  private isTextPassed = true;
  private readonly pool: NamePool;
  /** The latest start tag, and whether the filter has passed it on. */
  private tag: PendingTag;
  private isTagPassed = true;
  private readonly held = new HeldEvents<PendingTag | TextEvent>();
  /** Whether the filter has sent a held event since the latest start tag or text came. */
  private isReplaying = false;

  constructor(readonly proxy: LinkedProxy) {
    this.pool = proxy.getPipelineConfiguration().getNamePool();
    this.tag = new PendingTag(proxy, this.pool);
  }

  startDocument(properties: number): void {
    this.documents++;
    this.documentProperties = properties;
    this.doctypeReceiver = null;
  }

  setUnparsedEntity(name: string, systemId: string, publicId: string | null): void {
    this.doctypeReceiver?.setUnparsedEntity(name, systemId, publicId);
  }

  startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.holdUnpassed(true);
    this.tag.start(nameCode, typeCode, locationId, properties);
    this.isTagPassed = false;
    this.text = null;
  }

  namespace(namespaceCode: number, properties: number): void {
    this.tag.declare(namespaceCode, properties);
  }

  attribute(nameCode: number, typeCode: number, value: string, locationId: number, properties: number): void {
    this.tag.attributes.addAttribute(nameCode, typeCode, value, locationId, properties);
  }

  characters(text: string, locationId: number, properties: number): void {
    this.holdUnpassed(false);
    this.text = { text, locationId, properties };
    this.isTextPassed = false;
  }

  /** Remembers the latest events if the filter has not passed them on. A start tag stays the latest until it must go before a text. */
  private holdUnpassed(isNewTag: boolean): void {
    const text = this.isTextPassed ? null : this.text;
    if (!this.isTagPassed && (isNewTag || text !== null)) {
      this.held.add(this.keyOfLatest(), this.tag);
      this.tag = new PendingTag(this.proxy, this.pool);
      this.isTagPassed = true;
    }
    if (text !== null) this.held.add(`\0${text.text}`, text);
    this.isTextPassed = true;
    this.isReplaying = false;
  }

  /** A filter that sends what it has held starts with the latest such event, and goes on in order from there. */
  private takeHeld(key: string, isLatest: boolean): PendingTag | TextEvent | null {
    if (isLatest && !this.isReplaying) return null;
    const event = this.held.take(key, this.isReplaying ? "earliest" : "latest");
    this.isReplaying ||= event !== null;
    return event;
  }

  /** The event of a text that a filter is passing on unchanged, or null. */
  textFor(text: string): TextEvent | null {
    const isLatest = text === this.text?.text;
    const earlier = this.held.isEmpty ? null : this.takeHeld(`\0${text}`, isLatest);
    if (earlier !== null) return earlier as TextEvent;
    // A text that the filter has changed takes the place of the latest one.
    if (this.isTagPassed || isLatest) this.isTextPassed = true;
    return isLatest ? this.text : null;
  }

  /** The start tag that a filter is passing on, perhaps changed; null if the filter has added this one. */
  tagFor(name: SaxName, attributes: readonly Attribute[]): PendingTag | null {
    const { held, tag } = this;
    const isLatest = !this.isTagPassed && isSameName(name, tag.name);
    if (!held.isEmpty) {
      const key = keyOf(
        name.qName,
        attributes.map(({ value }) => value),
      );
      const earlier = this.takeHeld(key, isLatest);
      if (earlier !== null) return earlier as PendingTag;
    }
    if (this.isTagPassed || !(isLatest || this.isRenamed(name, attributes))) return null;
    this.isTagPassed = true;
    held.forget();
    return tag;
  }

  /** Whether a tag is the latest one under another name, as far as its local name or an attribute shows. */
  private isRenamed({ localName }: SaxName, attributes: readonly Attribute[]): boolean {
    const { attributes: own, name } = this.tag;
    if (localName === name.localName) return true;
    if (attributes.length === 0 || own.length === 0) return false;
    return (
      attributes[0].value === own.slots[0].value && isSameName(attributes[0], own.getNodeName(0) as QName)
    );
  }

  private keyOfLatest(): string {
    const { attributes, name } = this.tag;
    return keyOf(
      name.displayName,
      attributes.slots.slice(0, attributes.length).map(({ value }) => value),
    );
  }
}

const keyOf = (qName: string, values: readonly string[]): string => [qName, ...values].join("\0");
