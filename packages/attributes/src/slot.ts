import { asText } from "@xmlpipe/core";
import type { QName } from "@xmlpipe/receiver";

/** The parts of a name that look-ups use. */
export type SlotName = Pick<QName, "uri" | "localName" | "displayName">;

/** The name of a slot that is not filled yet. */
export const NO_NAME: QName = Object.freeze({
  prefix: "",
  uri: "",
  localName: "",
  displayName: "",
  fingerprint: -1,
});

/** Converts a caller's value to a string, or throws. A JavaScript caller may pass anything. */
export const attributeValue = (value: unknown): string => asText(value, "an attribute's value");

/** The storage for one attribute. Lists keep their slots when cleared, and fill them again. */
export interface Slot {
  name: SlotName;
  value: string;
  deleted: boolean;
  /** The type as SAX reports it. */
  readonly type: string;
  readonly specified: boolean;
  readonly declared: boolean;
}

/** A slot whose type and flags are stored as they are given. */
export class PlainSlot implements Slot {
  name: SlotName = NO_NAME;
  value = "";
  deleted = false;
  /** The type as it was set, which may be an enumeration. */
  declaredType = "CDATA";
  specified = true;
  declared = false;

  get type(): string {
    return this.declaredType;
  }

  /** Fills the slot with a specified attribute. Any type but CDATA must come from a declaration. */
  fill(name: SlotName, type: string, value: string): this {
    this.name = name;
    this.declaredType = type;
    this.value = attributeValue(value);
    this.specified = true;
    this.declared = type !== "CDATA";
    return this;
  }
}

/** Turns a DTD's type into the type that SAX reports: `(a|b)` is `NMTOKEN`, and `NOTATION (a|b)` is `NOTATION`. */
export function reportedType(type: string): string {
  if (type.startsWith("(")) return "NMTOKEN";
  return type.startsWith("NOTATION") ? "NOTATION" : type;
}
