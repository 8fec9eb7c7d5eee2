import { AttributeListImpl } from "./attribute-list-impl";
import type { Attribute, AttributeList } from "./interfaces";
import { attributeValue, reportedType } from "./slot";
import { type AttributeSource, snapshot } from "./snapshot";

interface PooledAttribute {
  readonly attribute: Attribute;
  /** The handle of the attribute's list, which is the index of that list's first attribute. */
  readonly handle: number;
}

/**
 * Xerces 1's pool of attribute lists for many elements. A list is known by its handle, -1 for an empty one, and an
 * attribute by its index in the pool. The getters throw a RangeError for an index that is not in use.
 *
 * Unlike Xerces' class, it takes strings and not indexes into a string pool, and `getAttributeList` returns a copy.
 */
export class XMLAttrList implements Iterable<Attribute> {
  private readonly entries: (PooledAttribute | undefined)[] = [];
  private count = 0;
  /** The list being built. */
  private building: { handle: number; names: Set<string> } | null = null;

  /** An empty pool, or one that holds a copy of another list under handle 0. */
  constructor(source?: AttributeSource) {
    if (source !== undefined) this.addAttrList(source);
  }

  /** How many attributes all the lists hold together. */
  get length(): number {
    return this.count;
  }

  /** Starts a list, and returns the handle that it will have unless it stays empty. */
  startAttrList(): number {
    this.building = { handle: this.entries.length, names: new Set() };
    return this.building.handle;
  }

  /** Adds to the list being built and returns the attribute's index, or -1 if `search` found the name there already. */
  addAttr(name: string, value: string, type = "CDATA", specified = true, search = true): number {
    if (search && this.building?.names.has(name)) return -1;
    const declared = type !== "CDATA" || !specified;
    return this.add({
      uri: "",
      localName: name,
      qName: name,
      type: reportedType(type),
      value: attributeValue(value),
      specified,
      declared,
    });
  }

  private add(attribute: Attribute): number {
    if (this.building === null) throw new RangeError("no list is open; call startAttrList first");
    this.building.names.add(attribute.qName);
    this.count++;
    return this.entries.push({ attribute, handle: this.building.handle }) - 1;
  }

  /** Ends the list, and returns its handle: -1 if it is empty. */
  endAttrList(): number {
    const handle = this.building?.handle ?? -1;
    this.building = null;
    return this.getFirstAttr(handle);
  }

  /** Adds a copy of another list, and returns its handle. */
  addAttrList(source: AttributeSource): number {
    const attributes = snapshot(source);
    this.startAttrList();
    for (const attribute of attributes) this.add(attribute);
    return this.endAttrList();
  }

  /** The index of a list's first attribute, or -1. */
  getFirstAttr(handle: number): number {
    return this.entries[handle]?.handle === handle ? handle : -1;
  }

  /** The index of the next attribute in the same list, or -1. */
  getNextAttr(index: number): number {
    const entry = this.entries[index];
    return entry !== undefined && this.entries[index + 1]?.handle === entry.handle ? index + 1 : -1;
  }

  /** The name, with its prefix. */
  getAttrName(index: number): string {
    return this.attribute(index).qName;
  }

  /** The value. */
  getAttValue(index: number): string {
    return this.attribute(index).value;
  }

  /** The DTD type. */
  getAttType(index: number): string {
    return this.attribute(index).type;
  }

  /** False if the value is a default. */
  isSpecified(index: number): boolean {
    return this.attribute(index).specified;
  }

  private attribute(index: number): Attribute {
    const entry = this.entries[index];
    if (entry === undefined) throw new RangeError(`there is no attribute at index ${index}`);
    return entry.attribute;
  }

  private indexes(handle: number): number[] {
    const indexes = [];
    for (let i = this.getFirstAttr(handle); i !== -1; i = this.getNextAttr(i)) indexes.push(i);
    return indexes;
  }

  /** The attributes of one list, with their URIs and flags. Any list's constructor accepts the result. */
  getAttributes(handle: number): Attribute[] {
    return this.indexes(handle).map((index) => this.attribute(index));
  }

  /** One list as SAX1 sees it. */
  getAttributeList(handle: number): AttributeList {
    return new AttributeListImpl(this.getAttributes(handle));
  }

  /** Frees a list. Other handles stay valid, and this one may be given out again. */
  releaseAttrList(handle: number): void {
    const { entries } = this;
    for (const index of this.indexes(handle)) {
      entries[index] = undefined;
      this.count--;
    }
    if (this.building?.handle === handle) this.building = null;
    const floor = this.building?.handle ?? 0;
    while (entries.length > floor && entries[entries.length - 1] === undefined) entries.pop();
  }

  /** The attributes of all the lists. */
  *[Symbol.iterator](): Iterator<Attribute> {
    for (const entry of this.entries) if (entry !== undefined) yield entry.attribute;
  }
}
