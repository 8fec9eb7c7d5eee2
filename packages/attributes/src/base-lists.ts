import type { Attribute, Attributes } from "./interfaces";
import type { Slot } from "./slot";
import type { SlotTable } from "./slot-table";

/** What every list has: a length, iteration, and types and values by index or name. */
export abstract class BaseList<S extends Slot> implements Iterable<Attribute> {
  protected constructor(protected readonly table: SlotTable<S>) {}

  /** The same as `getLength()`. */
  get length(): number {
    return this.table.length;
  }

  /** How many attributes there are. */
  getLength(): number {
    return this.table.length;
  }

  /** The DTD type, or null if there is no such attribute. */
  getType(indexOrQName: number | string): string | null;
  getType(uri: string | null, localName: string): string | null;
  getType(key: number | string | null, localName?: string): string | null {
    return this.table.find(key, localName)?.type ?? null;
  }

  /** The value, or null if there is no such attribute. */
  getValue(indexOrQName: number | string): string | null;
  getValue(uri: string | null, localName: string): string | null;
  getValue(key: number | string | null, localName?: string): string | null {
    return this.table.find(key, localName)?.value ?? null;
  }

  /** A snapshot of each attribute, in order. */
  *[Symbol.iterator](): Iterator<Attribute> {
    for (let i = 0; i < this.table.length; i++) {
      const slot = this.table.at(i);
      if (slot === undefined) continue;
      const { name, type, value, specified, declared } = slot;
      yield {
        uri: name.uri,
        localName: name.localName,
        qName: name.displayName,
        type,
        value,
        specified,
        declared,
      };
    }
  }
}

/** The getters that all SAX2 lists share. */
export abstract class BaseAttributes<S extends Slot> extends BaseList<S> implements Attributes {
  getURI(index: number): string | null {
    return this.table.at(index)?.name.uri ?? null;
  }

  getLocalName(index: number): string | null {
    return this.table.at(index)?.name.localName ?? null;
  }

  getQName(index: number): string | null {
    return this.table.at(index)?.name.displayName ?? null;
  }

  getIndex(qName: string): number;
  getIndex(uri: string | null, localName: string): number;
  getIndex(key: string | null, localName?: string): number {
    return this.table.indexOf(key, localName);
  }
}
