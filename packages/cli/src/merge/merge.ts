import { notAName, parseName, unboundPrefix } from "@xmlpipe/buffers";
import { XmlError } from "@xmlpipe/core";
import { ReferenceGuard } from "@xmlpipe/filters";
import { INTERNAL, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import { MergeLosses } from "./merge-losses";

const { DEFAULTED_ATTRIBUTE, FRAGMENT, XML_1_1, XML_DECLARATION } = ReceiverOptions;

/**
 * Receives several parses in turn, which share a Configuration, and sends them on as one document. Call `finish` after
 * the last.
 */
export abstract class Merger extends ReferenceGuard {
  protected readonly losses = new MergeLosses(this);
  protected depth = 0;
  /**
   * Whether the current document goes under a root that is not its own. Its DOCTYPE is then left out, so default
   * attributes must be written explicitly.
   */
  protected isUnderOtherRoot = false;
  protected isFragment = false;
  private isOpen = false;
  private hasStarted = false;

  constructor(next: Receiver) {
    super(next, false);
  }

  override open(): void {
    if (!this.isOpen) this.next.open();
    this.isOpen = true;
  }

  override startDocument(properties: number): void {
    this.isFragment = (properties & FRAGMENT) !== 0;
    this.outputHasDtd = false;
    if (!this.hasStarted) this.start(properties & ~FRAGMENT);
    this.hasStarted = true;
  }

  override setUnparsedEntity(name: string, systemId: string, publicId: string | null): void {
    const markup = `<!ENTITY ${name} SYSTEM "${systemId}">`;
    if (this.isUnderOtherRoot) return this.losses.dropOutside(markup, 0);
    this.losses.keepOutside(markup);
    this.next.setUnparsedEntity(name, systemId, publicId);
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.next.namespace(namespaceCode, this.outputProperties(properties));
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    super.attribute(nameCode, typeCode, value, locationId, this.outputProperties(properties));
  }

  override endDocument(): void {}

  override close(): void {
    // The serializer stays open for the next input.
    this.getPipelineConfiguration()[INTERNAL].finalChecks.clear();
  }

  finish(): void {
    this.next.endDocument();
    this.next.close();
  }

  protected start(properties: number): void {
    this.next.startDocument(properties);
  }

  private outputProperties(properties: number): number {
    return this.isUnderOtherRoot ? properties & ~DEFAULTED_ATTRIBUTE : properties;
  }
}

/** For `merge --root`: puts the documents, without their DOCTYPEs, under a new root. */
export class RootWrapper extends Merger {
  protected override isUnderOtherRoot = true;
  private readonly root: [prefix: string, uri: string, localName: string];

  constructor(next: Receiver, root: string) {
    super(next);
    const name = parseName(root);
    if (name === null) throw new XmlError("bad-option", notAName(root));
    if (name.prefix !== "" && !name.uri) throw new XmlError("bad-option", unboundPrefix(root));
    this.root = [name.prefix, name.uri ?? "", name.localName];
  }

  protected override start(properties: number): void {
    super.start(properties & (XML_DECLARATION | XML_1_1));
    this.next.startElement(this.names.allocate(...this.root), -1, 0, 0);
    this.next.startContent();
  }

  override documentType(): void {}

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.newLine();
    this.depth++;
    this.next.startElement(nameCode, typeCode, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.newLine();
    this.next.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.newLine();
    this.next.processingInstruction(target, data, locationId, properties);
  }

  override endElement(): void {
    this.depth--;
    this.next.endElement();
  }

  override finish(): void {
    this.newLine();
    this.next.endElement();
    super.finish();
  }

  /** Starts a line for a top-level node, except in a fragment, where the line feed would be content. */
  private newLine(): void {
    if (this.depth === 0 && !this.isFragment) this.next.characters("\n", 0, 0);
  }
}
