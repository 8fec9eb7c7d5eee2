import {
  BaseReceiver,
  type DocumentType,
  type PipelineConfiguration,
  type Receiver,
} from "@xmlpipe/pipeline";

/** Sends each document to one of two validators, by whether it has a DTD to be validated by. */
export class ValidatorChoice extends BaseReceiver {
  /** Null until the DOCTYPE or the root shows which. What comes before those is always valid. */
  private chosen: Receiver | null = null;
  private properties = 0;

  constructor(
    private readonly withDtd: Receiver,
    private readonly withoutDtd: Receiver,
  ) {
    super();
  }

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    super.setPipelineConfiguration(pipe);
    for (const validator of [this.withDtd, this.withoutDtd]) validator.setPipelineConfiguration(pipe);
  }

  override open(): void {
    for (const validator of [this.withDtd, this.withoutDtd]) {
      validator.setSystemId(this.getSystemId());
      validator.open();
    }
  }

  override startDocument(properties: number): void {
    this.chosen = null;
    this.properties = properties;
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    // One that only declares entities is none.
    const hasDtd =
      doctype.systemId !== null ||
      doctype.declarations.some(({ kind }) => kind === "element" || kind === "skipped-entity");
    this.choose(hasDtd).documentType(doctype, locationId);
  }

  override setUnparsedEntity(name: string, systemId: string, publicId: string | null): void {
    this.chosen?.setUnparsedEntity(name, systemId, publicId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    (this.chosen ?? this.choose(false)).startElement(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.chosen?.namespace(namespaceCode, properties);
  }

  override attribute(...event: Parameters<Receiver["attribute"]>): void {
    this.chosen?.attribute(...event);
  }

  override startContent(): void {
    this.chosen?.startContent();
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.chosen?.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.chosen?.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.chosen?.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.chosen?.skippedEntity(name, locationId);
  }

  override startEntity(name: string, locationId: number): void {
    this.chosen?.startEntity?.(name, locationId);
  }

  override endEntity(): void {
    this.chosen?.endEntity?.();
  }

  override endElement(): void {
    this.chosen?.endElement();
  }

  override endDocument(): void {
    this.chosen?.endDocument();
  }

  private choose(hasDtd: boolean): Receiver {
    const chosen = (this.chosen = hasDtd ? this.withDtd : this.withoutDtd);
    chosen.startDocument(this.properties);
    return chosen;
  }
}
