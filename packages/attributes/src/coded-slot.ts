import { dtdTypeName, IS_DTD_TYPE, type QName, ReceiverOptions } from "@xmlpipe/receiver";
import { NO_NAME, type Slot } from "./slot";

/** A slot that holds what an `attribute` event carries, and derives SAX's view from it on demand. */
export class CodedSlot implements Slot {
  name: QName = NO_NAME;
  nameCode = -1;
  typeCode = -1;
  value = "";
  locationId = 0;
  properties = 0;
  deleted = false;

  get type(): string {
    return dtdTypeName(this.typeCode);
  }

  get specified(): boolean {
    return (this.properties & ReceiverOptions.DEFAULTED_ATTRIBUTE) === 0;
  }

  get declared(): boolean {
    return (
      (this.typeCode !== -1 && (this.typeCode & IS_DTD_TYPE) !== 0) ||
      !this.specified ||
      this.type !== "CDATA"
    );
  }

  fill(
    name: QName,
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.name = name;
    this.nameCode = nameCode;
    this.typeCode = typeCode;
    this.value = value;
    this.locationId = locationId;
    this.properties = properties;
  }
}
