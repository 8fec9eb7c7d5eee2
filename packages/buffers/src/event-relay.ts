import {
  BaseReceiver,
  type DocumentType,
  type PipelineConfiguration,
  type Receiver,
} from "@xmlpipe/receiver";

/** An event, as the call that sends it. */
export type Event = (receiver: Receiver) => void;

/** A Receiver for stages that treat all events alike. */
export abstract class EventRelay extends BaseReceiver {
  /** Called with each event, from `open` to `close`. */
  protected abstract relay(event: Event): void;

  override open(): void {
    this.relay((to) => to.open());
  }

  override startDocument(properties: number): void {
    this.relay((to) => to.startDocument(properties));
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.relay((to) => to.documentType(doctype, locationId));
  }

  override setUnparsedEntity(name: string, systemId: string, publicId: string | null): void {
    this.relay((to) => to.setUnparsedEntity(name, systemId, publicId));
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.relay((to) => to.startElement(nameCode, typeCode, locationId, properties));
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.relay((to) => to.namespace(namespaceCode, properties));
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.relay((to) => to.attribute(nameCode, typeCode, value, locationId, properties));
  }

  override startContent(): void {
    this.relay((to) => to.startContent());
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.relay((to) => to.characters(text, locationId, properties));
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.relay((to) => to.comment(text, locationId, properties));
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.relay((to) => to.processingInstruction(target, data, locationId, properties));
  }

  override skippedEntity(name: string, locationId: number): void {
    this.relay((to) => to.skippedEntity(name, locationId));
  }

  override startEntity(name: string, locationId: number): void {
    this.relay((to) => to.startEntity?.(name, locationId));
  }

  override endEntity(): void {
    this.relay((to) => to.endEntity?.());
  }

  override endElement(): void {
    this.relay((to) => to.endElement());
  }

  override endDocument(): void {
    this.relay((to) => to.endDocument());
  }

  override close(): void {
    this.relay((to) => to.close());
  }

  override usesTypeAnnotations(): boolean {
    return true;
  }
}

/** An EventRelay that passes its configuration and system id on to its targets. */
export abstract class ForwardingRelay extends EventRelay {
  protected constructor(protected readonly targets: readonly Receiver[]) {
    super();
  }

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    super.setPipelineConfiguration(pipe);
    for (const target of this.targets) target.setPipelineConfiguration(pipe);
  }

  override setSystemId(systemId: string | null): void {
    super.setSystemId(systemId);
    for (const target of this.targets) target.setSystemId(systemId);
  }

  override usesTypeAnnotations(): boolean {
    return this.targets.some((target) => target.usesTypeAnnotations());
  }
}
