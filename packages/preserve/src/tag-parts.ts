import type { AttributeSlots, PendingTag } from "@xmlpipe/buffers";
import { Kind, type Token } from "./token";

/** A `namespace` or `attribute` event, in the same form as a token on the tape. */
export type TagPart = Pick<Token, "kind" | "code" | "value" | "ownLocation" | "properties">;

/** The namespace declarations and the attributes of a tag. */
export function partsOf(tag: PendingTag): TagPart[] {
  const { attributes, locationId, pool } = tag;
  const parts: TagPart[] = [];
  if (tag.declares) {
    tag.declarations.sendTo(
      {
        namespace: (code, properties) =>
          parts.push({ kind: Kind.Namespace, code, value: "", ownLocation: locationId, properties }),
      },
      pool,
    );
  }
  for (let i = 0; i < attributes.length; i++) {
    const { nameCode: code, value, locationId: ownLocation, properties } = attributes.slots[i];
    parts.push({ kind: Kind.Attribute, code, value, ownLocation, properties });
  }
  return parts;
}

export function haveSameAttributes(one: AttributeSlots, other: AttributeSlots): boolean {
  if (one.length !== other.length) return false;
  for (let i = 0; i < one.length; i++) {
    const a = one.slots[i];
    const b = other.slots[i];
    if (a.nameCode !== b.nameCode || a.value !== b.value || a.properties !== b.properties) return false;
  }
  return true;
}
