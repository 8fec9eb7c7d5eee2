import {
  attributeLength,
  commentLength,
  elementLength,
  instructionLength,
  referenceLength,
} from "@xmlpipe/core";
import { type Receiver, type Subtree } from "@xmlpipe/receiver";
import { EventQueue } from "./event-queue";
import { RecordSize } from "./record-size";

/** An EventQueue that throws when more than `maxRecordLength` characters have been added since the last `restart`. */
export class BoundedQueue extends EventQueue {
  private readonly size: RecordSize;

  /** `what` names the buffered content in the error message "`what` is too long". */
  constructor(stage: Receiver, what: string) {
    super();
    this.setPipelineConfiguration(stage.getPipelineConfiguration());
    this.size = new RecordSize(stage, () => what);
  }

  restart(locationId: number): void {
    this.size.start(locationId);
  }

  /** How many characters it has taken since `restart`. */
  get length(): number {
    return this.size.length;
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    super.startElement(nameCode, typeCode, locationId, properties);
    this.size.add(elementLength(this.names.getDisplayName(nameCode)));
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    super.attribute(nameCode, typeCode, value, locationId, properties);
    this.size.add(attributeLength(this.names.getDisplayName(nameCode), value));
  }

  override characters(text: string, locationId: number, properties: number): void {
    super.characters(text, locationId, properties);
    this.size.add(text.length);
  }

  override addSubtree(subtree: Subtree): void {
    super.addSubtree(subtree);
    this.size.add(subtree.markupLength + subtree.valueLength);
  }

  override comment(text: string, locationId: number, properties: number): void {
    super.comment(text, locationId, properties);
    this.size.add(commentLength(text));
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    super.processingInstruction(target, data, locationId, properties);
    this.size.add(instructionLength(target, data));
  }

  override skippedEntity(name: string, locationId: number): void {
    super.skippedEntity(name, locationId);
    this.size.add(referenceLength(name));
  }
}
