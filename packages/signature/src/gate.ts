import { PendingTag } from "@xmlpipe/buffers";
import { ProxyReceiver } from "@xmlpipe/receiver";

/** A filter that sees each start tag whole, and passes events on only while `isPassing` is true. */
export abstract class Gate extends ProxyReceiver {
  protected tag!: PendingTag;
  /** How many elements are open, the current one included. */
  protected depth = 0;
  protected isPassing = true;

  /** Called when `tag` is complete, before it is passed on. */
  protected abstract enter(): void;
  /** Called after the end tag of the element at `depth`. */
  protected abstract leave(): void;

  override open(): void {
    this.tag = new PendingTag(this, this.names);
    super.open();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.tag.start(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.tag.declare(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.tag.attributes.addAttribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    this.depth++;
    this.enter();
    if (this.isPassing) this.tag.sendTo(this.next);
  }

  override endElement(): void {
    if (this.isPassing) this.next.endElement();
    this.leave();
    this.depth--;
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.isPassing) this.next.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    if (this.isPassing) this.next.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    if (this.isPassing) this.next.processingInstruction(target, data, locationId, properties);
  }
}
