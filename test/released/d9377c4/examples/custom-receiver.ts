// A custom receiver on saxes: lists each price with its line.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import { BaseReceiver, connectSaxes } from "xmlpipe";

class Prices extends BaseReceiver {
  private price = -1;
  /** The line of the open price element, or 0. */
  private line = 0;
  private text = "";

  override open(): void {
    // A fingerprint stands for the URI and the local name, whatever the prefix.
    this.price = this.names.getFingerprint(this.names.allocate("", "urn:example:prices", "price"));
  }

  override startElement(nameCode: number, _typeCode: number, locationId: number): void {
    if (this.names.getFingerprint(nameCode) !== this.price) return;
    this.line = this.getPipelineConfiguration().getLocationProvider().getLineNumber(locationId);
    this.text = "";
  }

  override characters(text: string): void {
    if (this.line > 0) this.text += text;
  }

  override endElement(): void {
    if (this.line > 0) console.log(`line ${this.line}: ${this.text}`);
    this.line = 0;
  }
}

const saxes = new SaxesParser();
connectSaxes(saxes, new Prices());
saxes.write(readFileSync(join(__dirname, "data/shop.xml"))).close();
