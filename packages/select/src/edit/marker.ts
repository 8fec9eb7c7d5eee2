// Stages that work among siblings come in two parts. A marker in front tries the path. The taker right behind it sees
// each event, knows nothing of paths, and is told which start tags are matches.
import { ForwardingRelay } from "@xmlpipe/buffers";
import type { Receiver } from "@xmlpipe/receiver";
import type { Path, PathOptions } from "@xmlpipe/xpath";
import type { OpenTag } from "../match/open-tag";
import { type TagReceiver, PathFilter } from "../match/path-filter";

/** What a match is told from others by; null if it has no such thing. */
export type Key = string | number | null;

/** Passes all on, and calls `mark` just before it sends the start tag of a match. */
export class Marker extends PathFilter {
  constructor(
    next: Receiver,
    path: Path,
    options: PathOptions,
    private readonly mark: (tag: OpenTag) => void,
  ) {
    super(next, path, options);
  }

  protected override bypassTarget(): TagReceiver {
    return this.next;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    if (selected) this.mark(tag);
    tag.sendTo(this.next);
  }

  protected leave(): void {
    this.next.endElement();
  }

  protected passesContent(): boolean {
    return true;
  }
}

/** The stage behind a marker. */
export abstract class MatchConsumer extends ForwardingRelay {
  /** For the start tags that come next, last first: the key of a match, or undefined for any other element. */
  keys: (Key | undefined)[] = [];
  /** Where events go for now. */
  protected out: Receiver;

  constructor(protected readonly next: Receiver) {
    super([next]);
    this.out = next;
  }

  /** An element is about to start. */
  protected abstract enter(key: Key | undefined, locationId: number): void;

  override open(): void {
    this.keys = [];
    this.out = this.next;
    this.next.open();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.enter(this.keys.pop(), locationId);
    this.out.startElement(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.out.namespace(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.out.attribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    this.out.startContent();
  }
}
