import type { Attributes2 } from "xmlpipe";
import type { Tally } from "./tally";

/** The SAX handler behind our parser. */
export class Handler {
  constructor(private readonly tally: Tally) {}

  startElement(_uri: string, _localName: string, qName: string, attributes: Attributes2): void {
    const { tally } = this;
    tally.start(qName);
    for (let i = 0; i < attributes.length; i++) {
      // The JavaScript peers do not supply the DTD's defaults.
      if (!tally.exact || attributes.isSpecified(i)) {
        tally.attribute(attributes.getQName(i) ?? "", attributes.getValue(i) ?? "");
      }
    }
  }

  endElement(): void {
    this.tally.end();
  }

  characters(text: string): void {
    this.tally.text(text);
  }
}
