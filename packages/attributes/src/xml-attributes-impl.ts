import { splitName } from "@xmlpipe/core";
import { BaseAttributes } from "./base-lists";
import { attributeValue, PlainSlot, reportedType, type SlotName } from "./slot";
import { SlotTable } from "./slot-table";
import { type AttributeSource, snapshot } from "./snapshot";

/** Xerces' mutable QName. Null stands for no prefix or no namespace. */
export interface XMLQName {
  /** The part before the colon. */
  prefix: string | null;
  /** The name without its prefix. */
  localpart: string;
  /** The name with its prefix. */
  rawname: string;
  /** The namespace URI. */
  uri: string | null;
}

class XercesSlot extends PlainSlot {
  nonNormalizedValue = "";
  schemaId = false;
  augmentations: Map<string, unknown> | null = null;

  override get type(): string {
    return reportedType(this.declaredType);
  }

  override fill(name: SlotName, type: string, value: string): this {
    this.nonNormalizedValue = attributeValue(value);
    this.schemaId = false;
    this.augmentations = null;
    return super.fill(name, type, value);
  }
}

/** Copies a name, because Xerces' callers reuse one QName object. A name from a NamePool is accepted too. */
function copyName(name: XMLQName | SlotName): SlotName {
  if ("displayName" in name) {
    return { uri: name.uri, localName: name.localName, displayName: name.displayName };
  }
  return { uri: name.uri ?? "", localName: name.localpart, displayName: name.rawname };
}

function toXMLQName({ uri, localName, displayName }: SlotName): XMLQName {
  return {
    prefix: splitName(displayName)[0] || null,
    localpart: localName,
    rawname: displayName,
    uri: uri || null,
  };
}

/**
 * Xerces' read-write list, with the StAX additions. A setter throws a RangeError for an index out of range.
 *
 * `getName` returns an `XMLQName`; for StAX's string, call `getNameRawName`. `getURI` returns `""` for no namespace,
 * as in SAX.
 */
export class XMLAttributesImpl extends BaseAttributes<XercesSlot> {
  private namespaces = true;

  /** Makes an empty list, or a copy of any other. A number (Xerces' table size) is accepted and ignored. */
  constructor(source?: AttributeSource | number) {
    super(new SlotTable(() => new XercesSlot()));
    if (source instanceof XMLAttributesImpl) {
      this.namespaces = source.namespaces;
      for (const slot of source.table.slots.slice(0, source.length)) {
        const copy = Object.assign(this.table.append(), slot);
        copy.augmentations = slot.augmentations && new Map(slot.augmentations);
      }
    } else if (typeof source === "object") {
      for (const { uri, localName, qName, type, value, specified, declared } of snapshot(source)) {
        this.addAttribute({ uri, localName, displayName: qName }, type, value, specified);
        this.table.require(this.length - 1).declared = declared;
      }
    }
  }

  /** With namespaces off, `getLocalName` is empty and `getType` finds nothing by URI. They are on by default. */
  setNamespaces(namespaces: boolean): void {
    this.namespaces = namespaces;
  }

  /**
   * Adds an attribute and returns its index. With three arguments, it replaces an attribute of the same name. With a
   * `specified` flag, it appends without checking for a duplicate.
   */
  addAttribute(name: XMLQName | SlotName, type: string, value: string, specified?: boolean): number;
  addAttribute(
    name: XMLQName | SlotName,
    type: string,
    value: string,
    nonNormalizedValue: string,
    specified: boolean,
  ): number;
  addAttribute(
    name: XMLQName | SlotName,
    type: string,
    value: string,
    nonNormalizedOrSpecified?: string | boolean,
    specified = true,
  ): number {
    const copy = copyName(name);
    const { table } = this;
    if (nonNormalizedOrSpecified === undefined) {
      const index =
        copy.uri === "" ? table.indexOf(copy.displayName) : table.indexOf(copy.uri, copy.localName);
      if (index >= 0) {
        table.rename(table.slots[index], copy);
        table.slots[index].fill(copy, type, value);
        return index;
      }
    }
    const text = attributeValue(value);
    const slot = table.append().fill(copy, type, text);
    if (typeof nonNormalizedOrSpecified === "string") slot.nonNormalizedValue = nonNormalizedOrSpecified;
    this.setSpecified(
      table.length - 1,
      typeof nonNormalizedOrSpecified === "boolean" ? nonNormalizedOrSpecified : specified,
    );
    return table.length - 1;
  }

  /** Appends without looking for the same name. Call `checkDuplicatesNS` once the URIs are known. */
  addAttributeNS(name: XMLQName | SlotName, type: string, value: string): void {
    this.addAttribute(name, type, value, true);
  }

  /** The name of the first attribute that repeats an earlier one's URI and local name, or null. Takes linear time. */
  checkDuplicatesNS(): XMLQName | null {
    for (let i = 0; i < this.length; i++) {
      const { name } = this.table.slots[i];
      if (this.table.indexOf(name.uri, name.localName) < i) return toXMLQName(name);
    }
    return null;
  }

  /** Empties the list for reuse. */
  removeAllAttributes(): void {
    this.table.truncate(0);
  }

  /** Removes an attribute; the later ones move down. */
  removeAttributeAt(index: number): void {
    this.table.remove(index);
  }

  /** A copy of an attribute's name, or null. If `target` is given, the name is copied into that object. */
  getName(index: number, target?: XMLQName): XMLQName | null {
    if (target === undefined) return this.getQualifiedName(index);
    return Object.assign(target, toXMLQName(this.table.require(index).name));
  }

  /** A copy of an attribute's name, or null. */
  getQualifiedName(index: number): XMLQName | null {
    const slot = this.table.at(index);
    return slot === undefined ? null : toXMLQName(slot.name);
  }

  /** The same as `getQName`. */
  getNameRawName(index: number): string | null {
    return this.getQName(index);
  }

  /** The prefix, empty for none, or null if there is no such attribute. */
  getPrefix(index: number): string | null {
    const qName = this.getQName(index);
    return qName === null ? null : splitName(qName)[0];
  }

  override getLocalName(index: number): string | null {
    const localName = super.getLocalName(index);
    return this.namespaces || localName === null ? localName : "";
  }

  override getType(indexOrQName: number | string): string | null;
  override getType(uri: string | null, localName: string): string | null;
  override getType(key: number | string | null, localName?: string): string | null {
    return this.namespaces || localName === undefined
      ? (this.table.find(key, localName)?.type ?? null)
      : null;
  }

  /** Sets an attribute's name. */
  setName(index: number, name: XMLQName | SlotName): void {
    this.table.rename(this.table.require(index), copyName(name));
  }

  /** Sets an attribute's namespace URI. */
  setURI(index: number, uri: string | null): void {
    this.setName(index, { ...this.table.require(index).name, uri: uri ?? "" });
  }

  /** Sets an attribute's type. An enumeration is written `(a|b)`, and reported as NMTOKEN. */
  setType(index: number, type: string): void {
    const slot = this.table.require(index);
    slot.declaredType = type;
    slot.declared ||= type !== "CDATA";
  }

  /** Sets an attribute's value, and its non-normalized value with it. */
  setValue(index: number, value: string): void {
    const slot = this.table.require(index);
    slot.value = slot.nonNormalizedValue = attributeValue(value);
  }

  /** The value before normalisation; the value itself if none was set. */
  getNonNormalizedValue(index: number): string {
    return this.table.require(index).nonNormalizedValue;
  }

  /** Sets the value before normalisation; null goes back to the value itself. */
  setNonNormalizedValue(index: number, value: string | null): void {
    const slot = this.table.require(index);
    slot.nonNormalizedValue = attributeValue(value ?? slot.value);
  }

  /** False if the value is a default. */
  isSpecified(index: number): boolean {
    return this.table.require(index).specified;
  }

  /** Sets whether an attribute was written in the document. */
  setSpecified(index: number, specified: boolean): void {
    const slot = this.table.require(index);
    slot.specified = specified;
    slot.declared ||= !specified;
  }

  /** The extra items attached to an attribute, or null if there is no such attribute. */
  getAugmentations(indexOrQName: number | string): Map<string, unknown> | null;
  getAugmentations(uri: string | null, localName: string): Map<string, unknown> | null;
  getAugmentations(key: number | string | null, localName?: string): Map<string, unknown> | null {
    const slot = this.table.find(key, localName);
    return slot === undefined ? null : (slot.augmentations ??= new Map<string, unknown>());
  }

  /** Replaces the extra items attached to an attribute. */
  setAugmentations(index: number, augmentations: Map<string, unknown>): void {
    this.table.require(index).augmentations = augmentations;
  }

  /** Whether a schema made the attribute an ID; false if there is no such attribute. */
  getSchemaId(indexOrQName: number | string): boolean;
  getSchemaId(uri: string | null, localName: string): boolean;
  getSchemaId(key: number | string | null, localName?: string): boolean {
    return this.table.find(key, localName)?.schemaId ?? false;
  }

  /** Sets whether a schema made the attribute an ID. */
  setSchemaId(index: number, schemaId: boolean): void {
    this.table.require(index).schemaId = schemaId;
  }
}
