import {
  BaseReceiver,
  type DocumentType,
  type PipelineConfiguration,
  ProxyReceiver,
  type Receiver,
} from "@xmlpipe/receiver";

/** Takes what comes before the choice, which is valid either way. */
const UNDECIDED = new BaseReceiver();

/** Sends each document to one of two validators, by whether it has a DTD to be validated by. */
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

  /** Without `super.open`, which would tie the events to one receiver. */
  override open(): void {
    for (const validator of [this.withDtd, this.withoutDtd]) validator.open();
  }

  override startDocument(properties: number): void {
    this.next = UNDECIDED;
    this.properties = properties;
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    // One that only declares entities is none.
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
