import {
  BaseReceiver,
  type DocumentType,
  type PipelineConfiguration,
  ProxyReceiver,
  type Receiver,
} from "@xmlpipe/receiver";

/** Discards the events before the DOCTYPE or the root, which neither validator needs. */
const UNDECIDED = new BaseReceiver();

/** Sends each document to one of two validators, depending on whether the document has a DTD. */
export class ValidatorChoice extends ProxyReceiver {
  declare protected next: Receiver;
  private properties = 0;

  constructor(
    private readonly withDtd: Receiver,
    private readonly withoutDtd: Receiver,
  ) {
    super(UNDECIDED);
  }

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    for (const validator of [this.withDtd, this.withoutDtd]) validator.setPipelineConfiguration(pipe);
  }

  override setSystemId(systemId: string | null): void {
    for (const validator of [this.withDtd, this.withoutDtd]) validator.setSystemId(systemId);
  }

  /** Does not call `super.open`, which would bind the events to the current `next`. */
  override open(): void {
    for (const validator of [this.withDtd, this.withoutDtd]) validator.open();
  }

  override startDocument(properties: number): void {
    this.next = UNDECIDED;
    this.properties = properties;
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    // A DOCTYPE that only declares entities does not count as a DTD to validate by.
    this.choose(
      doctype.systemId !== null ||
        doctype.declarations.some(({ kind }) => kind === "element" || kind === "skipped-entity"),
    );
    this.next.documentType(doctype, locationId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    if (this.next === UNDECIDED) this.choose(false);
    this.next.startElement(nameCode, typeCode, locationId, properties);
  }

  private choose(hasDtd: boolean): void {
    this.next = hasDtd ? this.withDtd : this.withoutDtd;
    this.next.startDocument(this.properties);
  }
}
