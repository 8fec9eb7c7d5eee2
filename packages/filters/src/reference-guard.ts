import { errorAt, shorten } from "@xmlpipe/core";
import {
  ProxyReceiver,
  type Receiver,
  SKIPPED_REFERENCES,
  skippedReferencesIn,
  UNREAD_REMEDIES,
} from "@xmlpipe/receiver";

/** Refuses to write a reference to a skipped entity into a document that lacks the DTD which declares it. */
export class ReferenceGuard extends ProxyReceiver {
  constructor(
    next: Receiver,
    /** Whether the output has that DTD, for the events that are coming. */
    protected outputHasDtd: boolean,
  ) {
    super(next);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    if ((properties & SKIPPED_REFERENCES) !== 0) {
      const parts = skippedReferencesIn(this.getPipelineConfiguration(), value, locationId, properties);
      if (parts !== null) this.check(parts[1], locationId);
    }
    this.next.attribute(nameCode, typeCode, value, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.check(name, locationId);
    this.next.skippedEntity(name, locationId);
  }

  private check(name: string, locationId: number): void {
    if (this.outputHasDtd) return;
    const fault = `&${shorten(name)}; was skipped, so the output needs the DTD that declares it, and has none`;
    throw errorAt(this, locationId, "unread-entity", fault, ...UNREAD_REMEDIES);
  }
}
