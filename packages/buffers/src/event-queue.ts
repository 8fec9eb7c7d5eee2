import { copyToHold, type Receiver, sendSkipped, type Subtree } from "@xmlpipe/receiver";
import { type Event, EventRelay } from "./event-relay";

/** The events that are frequent enough to be stored without a closure. */
const enum EventKind {
  StartElement,
  Attribute,
  StartContent,
  Characters,
  EndElement,
  Other,
}

/** A receiver that buffers events, to send them later in the same order. Events are numbered from 0 as they arrive. */
export class EventQueue extends EventRelay {
  /** `first` is the number of the oldest buffered event, and `end` the number that the next event will get. */
  first = 0;
  end = 0;
  /**
   * A ring buffer in three arrays. For each event, `codes` has its kind, name code, type code and properties,
   * `locations` its location id, and `payloads` its text or closure.
   */
  private codes = new Int32Array(4 * 4);
  private locations = new Float64Array(4);
  private payloads = new Array<string | Event>(4).fill("");

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.add(EventKind.StartElement, nameCode, typeCode, "", locationId, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.add(EventKind.Attribute, nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    this.add(EventKind.StartContent, 0, 0, "", 0, 0);
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.add(EventKind.Characters, 0, 0, text, locationId, properties);
  }

  override endElement(): void {
    this.add(EventKind.EndElement, 0, 0, "", 0, 0);
  }

  /** Adds a closure as one entry. The closure may send any number of events. */
  relay(event: Event, locationId = 0): void {
    this.add(EventKind.Other, 0, 0, event, locationId, 0);
  }

  /** Adds an element that the scanner has skipped. The receiver must have agreed to take it as a held one. */
  addSubtree(subtree: Subtree): void {
    const held = copyToHold(subtree);
    this.relay((to) => sendSkipped(to, held), subtree.locationId);
  }

  /** Sets property bits on the event with this number, if it is still buffered. */
  mark(number: number, properties: number): void {
    if (number >= this.first) this.codes[4 * this.indexOf(number) + 3] |= properties;
  }

  /** The first and last location ids in the queue, or null if it has none. For `declareHeld`. */
  get range(): [first: number, last: number] | null {
    const locationAt = (number: number): number => this.locations[this.indexOf(number)];
    let first = this.first;
    let last = this.end - 1;
    while (first <= last && locationAt(first) === 0) first++;
    while (first <= last && locationAt(last) === 0) last--;
    return first > last ? null : [locationAt(first), locationAt(last)];
  }

  /** Sends and removes the events numbered below `end`; by default, all. */
  drain(to: Receiver, end = this.end): void {
    while (this.first < end) {
      const index = this.indexOf(this.first++);
      const payload = this.payloads[index];
      // A string left here would keep its input chunk alive.
      this.payloads[index] = "";
      this.send(index, payload, to);
    }
  }

  /** Sends the events from `first` up to but not including `end`, and keeps them; by default, all. */
  replay(to: Receiver, first = this.first, end = this.end): void {
    for (; first < end; first++) this.send(this.indexOf(first), this.payloads[this.indexOf(first)], to);
  }

  private indexOf(number: number): number {
    return number & (this.payloads.length - 1);
  }

  private add(
    kind: EventKind,
    nameCode: number,
    typeCode: number,
    payload: string | Event,
    locationId: number,
    properties: number,
  ): void {
    if (this.end - this.first === this.payloads.length) this.grow();
    const { codes } = this;
    const index = this.indexOf(this.end++);
    codes[4 * index] = kind;
    codes[4 * index + 1] = nameCode;
    codes[4 * index + 2] = typeCode;
    codes[4 * index + 3] = properties;
    this.locations[index] = locationId;
    this.payloads[index] = payload;
  }

  /** Doubles the ring by copying it twice: an event's new index is its old index in one of the two halves. */
  private grow(): void {
    const { codes, locations, payloads } = this;
    this.codes = new Int32Array(2 * codes.length);
    this.locations = new Float64Array(2 * locations.length);
    for (const half of [0, 1]) {
      this.codes.set(codes, half * codes.length);
      this.locations.set(locations, half * locations.length);
    }
    this.payloads = payloads.concat(payloads);
  }

  private send(index: number, payload: string | Event, to: Receiver): void {
    const { codes } = this;
    const at = 4 * index;
    const kind = codes[at];
    if (kind === EventKind.Characters) to.characters(payload as string, this.locations[index], codes[at + 3]);
    else if (kind === EventKind.StartElement) {
      to.startElement(codes[at + 1], codes[at + 2], this.locations[index], codes[at + 3]);
    } else if (kind === EventKind.StartContent) to.startContent();
    else if (kind === EventKind.EndElement) to.endElement();
    else if (kind === EventKind.Attribute) {
      to.attribute(codes[at + 1], codes[at + 2], payload as string, this.locations[index], codes[at + 3]);
    } else (payload as Event)(to);
  }
}
