import type { Slot, SlotName } from "./slot";

/** Up to this length, comparing each name is faster than a map. */
export const LINEAR_SEARCH_LIMIT = 48;

const qNameKey = (name: SlotName): string => name.displayName;
// No name has a space in it, so different pairs give different keys.
const expandedKey = (name: Pick<SlotName, "uri" | "localName">): string => `${name.localName} ${name.uri}`;

/**
 * Maps each key to its first slot. `find` indexes only the slots appended since its last call, so alternating appends
 * and look-ups takes linear time.
 */
class NameIndex {
  private readonly first = new Map<string, number>();
  private indexedCount = 0;

  constructor(private readonly keyOf: (name: SlotName) => string) {}

  find(key: string, slots: readonly Slot[], length: number): number {
    for (; this.indexedCount < length; this.indexedCount++) {
      const slot = slots[this.indexedCount];
      const slotKey = this.keyOf(slot.name);
      if (!slot.deleted && !this.first.has(slotKey)) this.first.set(slotKey, this.indexedCount);
    }
    return this.first.get(key) ?? -1;
  }
}

/** The storage and look-up behind every attribute list. */
export class SlotTable<S extends Slot> {
  /** How many slots are in use, deleted ones included. */
  length = 0;
  readonly slots: S[] = [];
  private byQName: NameIndex | null = null;
  private byExpandedName: NameIndex | null = null;

  constructor(private readonly makeSlot: () => S) {}

  /** The next slot, for the caller to fill. */
  append(): S {
    if (this.length === this.slots.length) this.slots.push(this.makeSlot());
    const slot = this.slots[this.length++];
    slot.deleted = false;
    return slot;
  }

  /** The attribute at an index, if there is one. */
  at(index: number): S | undefined {
    const slot = index >= 0 && index < this.length ? this.slots[index] : undefined;
    return slot === undefined || slot.deleted ? undefined : slot;
  }

  /** The attribute with an index, a qualified name, or a URI and local name; undefined if there is none. */
  find(key: number | string | null, localName?: string): S | undefined {
    return this.at(typeof key === "number" ? key : this.indexOf(key, localName));
  }

  /** Like `find`, but throws a RangeError if there is no such attribute, for the methods that throw in Java. */
  require(key: number | string | null, localName?: string): S {
    const slot = this.find(key, localName);
    if (slot !== undefined) return slot;
    if (typeof key === "number") throw new RangeError(`there is no attribute at index ${key}`);
    throw new RangeError(
      `there is no attribute ${localName === undefined ? String(key) : `{${key ?? ""}}${localName}`}`,
    );
  }

  /** The index for a qualified name, or for a URI and a local name; -1 if absent. */
  indexOf(key: string | null, localName?: string): number {
    if (localName !== undefined) return this.indexOfExpanded(key ?? "", localName);
    const { slots, length } = this;
    if (length > LINEAR_SEARCH_LIMIT && key !== null) {
      return (this.byQName ??= new NameIndex(qNameKey)).find(key, slots, length);
    }
    for (let i = 0; i < length; i++) if (slots[i].name.displayName === key && !slots[i].deleted) return i;
    return -1;
  }

  private indexOfExpanded(uri: string, localName: string): number {
    const { slots, length } = this;
    if (length > LINEAR_SEARCH_LIMIT) {
      return (this.byExpandedName ??= new NameIndex(expandedKey)).find(
        expandedKey({ uri, localName }),
        slots,
        length,
      );
    }
    for (let i = 0; i < length; i++) {
      const { name, deleted } = slots[i];
      if (name.localName === localName && name.uri === uri && !deleted) return i;
    }
    return -1;
  }

  /** Gives a slot another name. */
  rename(slot: S, name: S["name"]): void {
    const old = slot.name;
    slot.name = name;
    if (old.displayName !== name.displayName) this.byQName = null;
    if (old.localName !== name.localName || old.uri !== name.uri) this.byExpandedName = null;
  }

  /** Deletes an attribute but leaves its slot, so that the other indexes do not change. */
  markDeleted(index: number): void {
    this.require(index).deleted = true;
    this.dropNameIndexes();
  }

  /** Removes an attribute and moves the later ones down. */
  remove(index: number): void {
    this.require(index);
    this.slots.splice(index, 1);
    this.truncate(this.length - 1);
  }

  /** Shortens the list and keeps the slots for reuse. */
  truncate(length: number): void {
    this.length = length;
    this.dropNameIndexes();
  }

  private dropNameIndexes(): void {
    this.byQName = null;
    this.byExpandedName = null;
  }
}
