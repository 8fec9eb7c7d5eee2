import { asText } from "@xmlpipe/core";
import { INDEPENDENT_OF_VALUE, type NamePool, type QName, type Receiver } from "@xmlpipe/receiver";

/** What a gathered tag needs of its attributes. `AttributeCollection` has it too. */
export interface AttributeStore {
  readonly length: number;
  clear(): void;
  addAttribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): unknown;
  /** Returns null for a removed attribute. */
  getNodeName(index: number): QName | null;
  renameAttribute(index: number, nameCode: number): void;
  replaceAttribute(index: number, value: string): void;
  findByNodeName(nameCode: number): number;
  sendTo(receiver: Pick<Receiver, "attribute">): void;
}

/** One gathered attribute. */
export class GatheredAttribute {
  /** -1 once the attribute has been removed. */
  nameCode = 0;
  typeCode = -1;
  value = "";
  locationId = 0;
  properties = 0;
}

const NO_SLOTS: GatheredAttribute[] = [];

/**
 * Stores just the arguments of `attribute` events. The built-in stages need no more, and this is faster and smaller
 * than an `AttributeCollection`.
 */
export class AttributeSlots implements AttributeStore {
  length = 0;
  /** The slots from `length` on are left from earlier tags, and are reused. */
  slots: GatheredAttribute[] = NO_SLOTS;

  constructor(private readonly pool: NamePool) {}

  clear(): void {
    this.length = 0;
  }

  addAttribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): GatheredAttribute {
    // V8 would reserve room for many items at the first push to an empty array.
    if (this.slots === NO_SLOTS) this.slots = [new GatheredAttribute()];
    else if (this.length === this.slots.length) this.slots.push(new GatheredAttribute());
    const slot = this.slots[this.length++];
    slot.nameCode = nameCode;
    slot.typeCode = typeCode;
    slot.value = asText(value, "an attribute's value");
    slot.locationId = locationId;
    slot.properties = properties;
    return slot;
  }

  getNodeName(index: number): QName | null {
    const { nameCode } = this.slots[index];
    return nameCode < 0 ? null : this.pool.getName(nameCode);
  }

  findByNodeName(nameCode: number): number {
    const fingerprint = this.pool.getFingerprint(nameCode);
    return this.findIndex((name) => name.fingerprint === fingerprint);
  }

  findIndex(test: (name: QName) => boolean): number {
    return this.slots.findIndex(
      ({ nameCode }, i) => i < this.length && nameCode >= 0 && test(this.pool.getName(nameCode)),
    );
  }

  renameAttribute(index: number, nameCode: number): void {
    this.slots[index].nameCode = nameCode;
  }

  removeAttribute(index: number): void {
    this.slots[index].nameCode = -1;
  }

  /** Sets the value, and clears the property bits that described the old value. */
  replaceAttribute(index: number, value: string): void {
    this.slots[index].value = value;
    this.slots[index].properties &= INDEPENDENT_OF_VALUE;
  }

  sendTo(receiver: Pick<Receiver, "attribute">): void {
    const { length, slots } = this;
    for (let i = 0; i < length; i++) {
      const slot = slots[i];
      if (slot.nameCode >= 0) {
        receiver.attribute(slot.nameCode, slot.typeCode, slot.value, slot.locationId, slot.properties);
      }
    }
  }
}
