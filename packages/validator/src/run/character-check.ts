import { codePointName, indexOfForbidden, isChar } from "@xmlpipe/core";
import { ProxyReceiver, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";

/** Finds the characters that XML forbids. A parser never sends one, but a program may have put one in a tree. */
export class CharacterCheck extends ProxyReceiver {
  private isXml11 = false;

  constructor(
    next: Receiver,
    private readonly report: (locationId: number, fault: string) => void,
  ) {
    super(next);
  }

  override startDocument(properties: number): void {
    this.isXml11 = (properties & ReceiverOptions.XML_1_1) !== 0;
    this.next.startDocument(properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.check(value, locationId, nameCode);
    this.next.attribute(nameCode, typeCode, value, locationId, properties);
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.check(text, locationId, null);
    this.next.characters(text, locationId, properties);
  }

  private check(text: string, locationId: number, attribute: number | null): void {
    if (indexOfForbidden(text) < 0) return;
    for (const character of text) {
      const code = character.codePointAt(0) as number;
      if (isChar(code, this.isXml11)) continue;
      const what = attribute === null ? "the text" : `the attribute ${this.names.getDisplayName(attribute)}`;
      return this.report(locationId, `${what} has ${codePointName(code)}, which XML cannot hold`);
    }
  }
}
