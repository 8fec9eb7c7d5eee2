import {
  attributeLength,
  commentLength,
  elementLength,
  instructionLength,
  referenceLength,
} from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";
import { EventQueue } from "./event-queue";
import { RecordSize } from "./record-size";

/** An EventQueue that throws when more than `maxRecordLength` characters have been added since the last `restart`. */
export class BoundedQueue extends EventQueue {
  /** The number of characters added since the last `restart`. */
  length = 0;
  /** Where the buffered content starts, for the error. */
  private startLocationId = 0;
  private readonly size: RecordSize;

  /** `what` names the buffered content in the error message "`what` is too long". */
  constructor(stage: Receiver, what: string) {
    super();
    this.setPipelineConfiguration(stage.getPipelineConfiguration());
    this.size = new RecordSize(stage, () => what);
  }

  restart(locationId: number): void {
    this.length = 0;
    this.startLocationId = locationId;
    this.size.reset();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    super.startElement(nameCode, typeCode, locationId, properties);
    this.count(elementLength(this.names.getDisplayName(nameCode)));
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    super.attribute(nameCode, typeCode, value, locationId, properties);
    this.count(attributeLength(this.names.getDisplayName(nameCode), value));
  }

  override characters(text: string, locationId: number, properties: number): void {
    super.characters(text, locationId, properties);
    this.count(text.length);
  }

  override comment(text: string, locationId: number, properties: number): void {
    super.comment(text, locationId, properties);
    this.count(commentLength(text));
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    super.processingInstruction(target, data, locationId, properties);
    this.count(instructionLength(target, data));
  }

  override skippedEntity(name: string, locationId: number): void {
    super.skippedEntity(name, locationId);
    this.count(referenceLength(name));
  }

  private count(length: number): void {
    this.length += length;
    if (this.length > this.size.safe) this.size.check(this.length, this.startLocationId);
  }
}
