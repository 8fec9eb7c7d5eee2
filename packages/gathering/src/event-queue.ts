import type { Receiver } from "@xmlpipe/receiver";
import type { Event } from "./event-relay";

/** The events that are frequent enough to be stored without a closure. */
export const enum Kind {
  StartElement,
  Attribute,
  StartContent,
  Characters,
  EndElement,
  Other,
}

/** Events that wait to be sent, in flat arrays that are used again after each `drain`. */
export class EventQueue {
  length = 0;
  /** For each event: its kind, name code, type code, location id and properties. */
  private readonly numbers: number[] = [];
  private readonly payloads: (string | Event)[] = [];

  /** Adds an event, and returns its index. */
  add(
    kind: Kind,
    nameCode: number,
    typeCode: number,
    payload: string | Event,
    locationId: number,
    properties: number,
  ): number {
    const { numbers } = this;
    const at = 5 * this.length;
    numbers[at] = kind;
    numbers[at + 1] = nameCode;
    numbers[at + 2] = typeCode;
    numbers[at + 3] = locationId;
    numbers[at + 4] = properties;
    this.payloads[this.length] = payload;
    return this.length++;
  }

  /** Sets property bits on an event that is waiting. */
  mark(index: number, properties: number): void {
    this.numbers[5 * index + 4] |= properties;
  }

  /** The location ids of the events that have one. */
  locations(): number[] {
    return Array.from({ length: this.length }, (_, i) => this.numbers[5 * i + 3]).filter((id) => id !== 0);
  }

  /** Sends all the events, and empties the queue. */
  drain(to: Receiver): void {
    const { length, numbers, payloads } = this;
    this.length = 0;
    for (let i = 0, at = 0; i < length; i++, at += 5) {
      const kind = numbers[at];
      if (kind === Kind.Characters) to.characters(payloads[i] as string, numbers[at + 3], numbers[at + 4]);
      else if (kind === Kind.StartElement) {
        to.startElement(numbers[at + 1], numbers[at + 2], numbers[at + 3], numbers[at + 4]);
      } else if (kind === Kind.StartContent) to.startContent();
      else if (kind === Kind.EndElement) to.endElement();
      else if (kind === Kind.Attribute) {
        to.attribute(
          numbers[at + 1],
          numbers[at + 2],
          payloads[i] as string,
          numbers[at + 3],
          numbers[at + 4],
        );
      } else (payloads[i] as Event)(to);
    }
    // Or they would keep their input chunks alive.
    payloads.fill("", 0, length);
  }
}
