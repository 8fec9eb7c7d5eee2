import {
  checkValue,
  either,
  locate,
  type Location,
  type LocationProvider,
  OBJECT,
  splitName,
  withMethod,
  XML_NAMESPACE,
} from "@xmlpipe/core";
import {
  codesFromSax,
  type Configuration,
  dtdTypeProperties,
  INDEPENDENT_OF_VALUE,
  NamePool,
  type QName,
  type Receiver,
  ReceiverOptions,
} from "@xmlpipe/receiver";
import { BaseAttributes } from "./base-lists";
import { CodedSlot } from "./coded-slot";
import type { Attributes2 } from "./interfaces";
import { attributeValue } from "./slot";
import { LINEAR_SEARCH_LIMIT, SlotTable } from "./slot-table";
import { type AttributeSource, snapshot } from "./snapshot";

/** A name code from the collection's pool, or a name from anywhere. */
type NodeName = number | Pick<QName, "prefix" | "uri" | "localName">;

/** One attribute for `setAttribute`. By default it is untyped, and has no location and no properties. */
export interface AttributeInfo {
  /** Its prefix, URI and local name. */
  readonly name: NodeName;
  /** Its value. */
  readonly value: string;
  /** Its type, such as one of `TypeCode`. */
  readonly typeCode?: number;
  /** Where it was read. */
  readonly locationId?: number;
  /** Bits of `ReceiverOptions`. */
  readonly properties?: number;
}

const { IS_ID, IS_IDREF } = ReceiverOptions;

const CONFIGURATION_OR_POOL = either(
  withMethod("getNamePool", "a Configuration"),
  withMethod("allocate", "a NamePool"),
);

const NODE_NAME = { ...OBJECT, name: "a name code or { prefix, uri, localName }" };

const makeSlot = (): CodedSlot => new CodedSlot();

let sharedEmpty: AttributeCollection | undefined;

/**
 * The attributes of one element, by name code, with their types, locations and property bits.
 *
 * Removing an attribute leaves a deleted slot, so the other indexes and `getLength()` do not change. If there is no
 * such attribute, a setter throws a RangeError, and a getter returns null (but -1 for a code, index or line, and 0 for
 * a location id or properties).
 */
export class AttributeCollection extends BaseAttributes<CodedSlot> implements Attributes2 {
  /** The one empty collection that cannot be changed. */
  static get EMPTY_ATTRIBUTE_COLLECTION(): AttributeCollection {
    return (sharedEmpty ??= AttributeCollection.makeEmpty());
  }

  private readonly pool: NamePool;
  private provider: LocationProvider | null = null;
  private changeable = true;

  /**
   * Makes an empty collection, or a copy of any other list. A number (Saxon's initial size) is accepted and ignored.
   */
  constructor(configurationOrNamePool: Configuration | NamePool, source?: AttributeSource | number) {
    super(new SlotTable(makeSlot));
    checkValue(configurationOrNamePool, CONFIGURATION_OR_POOL, "the first argument");
    this.pool =
      "getNamePool" in configurationOrNamePool
        ? configurationOrNamePool.getNamePool()
        : configurationOrNamePool;
    if (source instanceof AttributeCollection && source.pool === this.pool) this.copySlots(source);
    else if (typeof source === "object") this.addAll(source);
  }

  private static makeEmpty(): AttributeCollection {
    const empty = new AttributeCollection(new NamePool());
    empty.changeable = false;
    Object.freeze(empty);
    return empty;
  }

  /** An independent copy with the same indexes. For an empty collection it is `EMPTY_ATTRIBUTE_COLLECTION`. */
  static copy(source: AttributeCollection): AttributeCollection {
    return source.length === 0
      ? AttributeCollection.EMPTY_ATTRIBUTE_COLLECTION
      : new AttributeCollection(source.pool, source);
  }

  private copySlots(source: AttributeCollection): void {
    this.provider = source.provider;
    for (let i = 0; i < source.length; i++) Object.assign(this.table.append(), source.table.slots[i]);
  }

  private addAll(source: AttributeSource): void {
    for (const attribute of snapshot(source)) {
      const { uri, localName, qName, value } = attribute;
      const [prefix, rest] = uri === "" ? ["", qName] : splitName(qName);
      const { typeCode, properties } = codesFromSax(attribute);
      this.addAttribute({ prefix, uri, localName: rest || localName }, typeCode, value, 0, properties);
    }
  }

  private writable(): SlotTable<CodedSlot> {
    if (this.changeable) return this.table;
    throw new RangeError("EMPTY_ATTRIBUTE_COLLECTION cannot be changed; make a new AttributeCollection");
  }

  private codeOf(name: NodeName): number {
    if (typeof name === "number") return name;
    checkValue(name, NODE_NAME, "the attribute's name");
    return this.pool.allocate(name.prefix, name.uri, name.localName);
  }

  /** Sets the provider that turns location ids into system ids, lines and columns. */
  setLocationProvider(provider: LocationProvider): void {
    if (this.changeable) this.provider = provider;
  }

  /** Appends an attribute, without looking for one of the same name. */
  addAttribute(
    name: NodeName,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    const table = this.writable();
    const nameCode = this.codeOf(name);
    const qName = this.pool.getName(nameCode);
    const text = attributeValue(value);
    table.append().fill(qName, nameCode, typeCode, text, locationId, properties);
  }

  /** Adds an attribute, in place of one with the same URI and local name if there is one. */
  setAttribute(attribute: AttributeInfo): void;
  /** Overwrites the attribute at an index. */
  setAttribute(
    index: number,
    name: NodeName,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void;
  setAttribute(
    target: AttributeInfo | number,
    name: NodeName = -1,
    typeCode = -1,
    value = "",
    locationId = 0,
    properties = 0,
  ): void {
    const table = this.writable();
    if (typeof target === "number") {
      const slot = table.require(target);
      const nameCode = this.codeOf(name);
      const text = attributeValue(value);
      table.rename(slot, this.pool.getName(nameCode));
      slot.fill(slot.name, nameCode, typeCode, text, locationId, properties);
      return;
    }
    checkValue(target, OBJECT, "the attribute");
    const fields = [
      this.codeOf(target.name),
      target.typeCode ?? -1,
      target.value,
      target.locationId ?? 0,
      target.properties ?? 0,
    ] as const;
    const index = this.findByNodeName(target.name);
    if (index < 0) this.addAttribute(...fields);
    else this.setAttribute(index, ...fields);
  }

  /** Deletes an attribute. Its slot is not used again until `clear`. */
  removeAttribute(index: number): void {
    if (!this.isDeleted(index)) this.writable().markDeleted(index);
  }

  /** Whether the attribute at an index has been removed. */
  isDeleted(index: number): boolean {
    return index < this.table.length && (this.table.slots[index] as CodedSlot | undefined)?.deleted === true;
  }

  /** Gives an attribute another name. */
  renameAttribute(index: number, name: NodeName): void {
    const slot = this.writable().require(index);
    this.setAttribute(index, name, slot.typeCode, slot.value, slot.locationId, slot.properties);
  }

  /** Gives an attribute another value, and clears the property bits that described the old value. */
  replaceAttribute(index: number, value: string): void {
    const slot = this.writable().require(index);
    slot.value = attributeValue(value);
    slot.properties &= INDEPENDENT_OF_VALUE;
  }

  /** Gives an attribute another type code. */
  setTypeAnnotation(index: number, typeCode: number): void {
    this.writable().require(index).typeCode = typeCode;
  }

  /** Empties the collection and keeps its memory for reuse. */
  clear(): void {
    this.table.truncate(0);
  }

  /** Frees the memory that is kept for reuse. Indexes do not change. */
  compact(): void {
    this.table.slots.length = this.table.length;
  }

  /** Sends an `attribute` event for each attribute that is not deleted. */
  sendTo(receiver: Pick<Receiver, "attribute">): void {
    const { slots, length } = this.table;
    for (let i = 0; i < length; i++) {
      const slot = slots[i];
      if (!slot.deleted) {
        receiver.attribute(slot.nameCode, slot.typeCode, slot.value, slot.locationId, slot.properties);
      }
    }
  }

  /** The name code. */
  getNameCode(index: number): number {
    return this.table.at(index)?.nameCode ?? -1;
  }

  /** The name, as the pool's immutable object. */
  getNodeName(index: number): QName | null {
    return this.table.at(index)?.name ?? null;
  }

  /** The prefix; empty for none. */
  getPrefix(index: number): string | null {
    return this.table.at(index)?.name.prefix ?? null;
  }

  /** The type code, with `IS_DTD_TYPE` if a DTD declared it; -1 for untyped. */
  getTypeAnnotation(index: number): number {
    return this.table.at(index)?.typeCode ?? -1;
  }

  /** The `ReceiverOptions` bits. */
  getProperties(index: number): number {
    return this.table.at(index)?.properties ?? 0;
  }

  /** The location id. */
  getLocationId(index: number): number {
    return this.table.at(index)?.locationId ?? 0;
  }

  /** Where the attribute starts, by the location provider. */
  getLocation(index: number): Location | null {
    return this.table.at(index) === undefined ? null : locate(this.provider, this.getLocationId(index));
  }

  /** The location in the form that xmldom's handler expects. */
  getLocator(index: number): { systemId: string | null; lineNumber: number; columnNumber: number } | null {
    const location = this.getLocation(index);
    return (
      location && { systemId: location.systemId, lineNumber: location.line, columnNumber: location.column }
    );
  }

  /** The system id of the attribute's location. */
  getSystemId(index: number): string | null {
    return this.getLocation(index)?.systemId ?? null;
  }

  /** The line on which the attribute starts. */
  getLineNumber(index: number): number {
    return this.getLocation(index)?.line ?? -1;
  }

  /** The column at which the attribute starts. */
  getColumnNumber(index: number): number {
    return this.getLocation(index)?.column ?? -1;
  }

  /** The index of the attribute with this fingerprint. */
  getIndexByFingerprint(fingerprint: number): number {
    const { slots, length } = this.table;
    if (length > LINEAR_SEARCH_LIMIT) {
      if (!this.pool.hasName(fingerprint)) return -1;
      return this.findByNodeName(this.pool.getName(fingerprint));
    }
    for (let i = 0; i < length; i++) {
      if (slots[i].name.fingerprint === fingerprint && !slots[i].deleted) return i;
    }
    return -1;
  }

  /** The value of the attribute with this fingerprint. */
  getValueByFingerprint(fingerprint: number): string | null {
    return this.getValue(this.getIndexByFingerprint(fingerprint));
  }

  /** The index of the attribute with this URI and local name, whatever its prefix. */
  findByNodeName(name: NodeName): number {
    if (this.table.length === 0) return -1;
    const { uri, localName } = typeof name === "number" ? this.pool.getName(name) : name;
    return this.table.indexOf(uri, localName);
  }

  /** Whether the attribute is an ID: by its type, by `IS_ID`, or by being `xml:id`. */
  isId(index: number): boolean {
    const name = this.getNodeName(index);
    return (name?.localName === "id" && name.uri === XML_NAMESPACE) || this.hasRole(index, IS_ID);
  }

  /** Whether the attribute refers to IDs: by its type, or by `IS_IDREF`. */
  isIdref(index: number): boolean {
    return this.hasRole(index, IS_IDREF);
  }

  private hasRole(index: number, bit: number): boolean {
    return ((this.getProperties(index) | dtdTypeProperties(this.getTypeAnnotation(index))) & bit) !== 0;
  }

  isDeclared(indexOrQName: number | string): boolean;
  isDeclared(uri: string, localName: string): boolean;
  isDeclared(key: number | string, localName?: string): boolean {
    return this.table.require(key, localName).declared;
  }

  isSpecified(indexOrQName: number | string): boolean;
  isSpecified(uri: string, localName: string): boolean;
  isSpecified(key: number | string, localName?: string): boolean {
    return this.table.require(key, localName).specified;
  }
}
