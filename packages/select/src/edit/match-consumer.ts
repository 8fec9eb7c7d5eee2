// `insert`, `sortBy` and `unique` each have two parts. A Marker matches the path. The MatchConsumer right after it
// gets every event and does the edit. It knows nothing of paths: the marker tells it which start tags are matches.
import { ForwardingRelay } from "@xmlpipe/buffers";
import type { Receiver } from "@xmlpipe/receiver";

/** The value by which matches are sorted or compared; null if a match has none. */
export type Key = string | number | null;

/** The receiver after a marker. It gets the key of each match together with the start tag. */
export abstract class MatchConsumer extends ForwardingRelay {
  /** A stack, popped at each start tag: the key of a match, or undefined for any other element. */
  keys: (Key | undefined)[] = [];
  /** Where events go at present. A subclass changes this to buffer or drop them. */
  protected out: Receiver;

  constructor(protected readonly next: Receiver) {
    super([next]);
    this.out = next;
  }

  /** Called before each start tag is sent. `key` is undefined unless the element is a match. */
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
