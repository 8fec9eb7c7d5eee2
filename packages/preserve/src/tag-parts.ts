import type { Kind } from "./token";

/** A `namespace` or `attribute` event. */
export interface TagPart {
  kind: Kind;
  code: number;
  value: string;
  locationId: number;
  properties: number;
}

/** The parts of one start tag after another, in the same objects. */
export class PartList {
  length = 0;
  /** Those from `length` on are left over. */
  readonly items: TagPart[] = [];

  add(kind: Kind, code: number, value: string, locationId: number, properties: number): void {
    if (this.length === this.items.length) this.items.push({ kind, code, value, locationId, properties });
    const part = this.items[this.length++];
    part.kind = kind;
    part.code = code;
    part.value = value;
    part.locationId = locationId;
    part.properties = properties;
  }

  equals({ items, length }: PartList): boolean {
    if (length !== this.length) return false;
    for (let i = 0; i < length; i++) {
      const a = this.items[i];
      const b = items[i];
      if (a.kind !== b.kind || a.code !== b.code || a.value !== b.value || a.properties !== b.properties) {
        return false;
      }
    }
    return true;
  }

  toArray(): TagPart[] {
    return this.items.slice(0, this.length);
  }
}
