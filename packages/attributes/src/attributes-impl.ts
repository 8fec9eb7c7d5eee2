import { BaseAttributes } from "./base-lists";
import type { Attributes2 } from "./interfaces";
import { attributeValue, PlainSlot, type SlotName } from "./slot";
import { SlotTable } from "./slot-table";
import { type AttributeSource, snapshot } from "./snapshot";

/** SAX2's list for taking a snapshot or building one. A setter throws a RangeError for an index out of range. */
export class AttributesImpl extends BaseAttributes<PlainSlot> {
  /** An empty list, or a copy of any other. */
  constructor(source?: AttributeSource) {
    super(new SlotTable(() => new PlainSlot()));
    if (source !== undefined) this.setAttributes(source);
  }

  /** Empties the list for reuse. */
  clear(): void {
    this.table.truncate(0);
  }

  /** Replaces the content with a copy of another list. */
  setAttributes(source: AttributeSource): void {
    const attributes = snapshot(source);
    this.clear();
    for (const { uri, localName, qName, type, value, specified, declared } of attributes) {
      const slot = this.table.append().fill({ uri, localName, displayName: qName }, type, value);
      // As in Java, the plain list has no flags, so a copy through it loses them.
      if (!("isSpecified" in this)) continue;
      slot.specified = specified;
      slot.declared = declared;
    }
  }

  /** Appends an attribute, without looking for one of the same name. */
  addAttribute(uri: string, localName: string, qName: string, type: string, value: string): void {
    const text = attributeValue(value);
    this.table.append().fill({ uri, localName, displayName: qName }, type, text);
  }

  /** Overwrites the name, type and value of an attribute. */
  setAttribute(
    index: number,
    uri: string,
    localName: string,
    qName: string,
    type: string,
    value: string,
  ): void {
    this.changeName(index, { uri, localName, displayName: qName });
    this.setType(index, type);
    this.setValue(index, value);
  }

  /** Removes an attribute; the later ones move down. */
  removeAttribute(index: number): void {
    this.table.remove(index);
  }

  /** Sets an attribute's namespace URI. */
  setURI(index: number, uri: string): void {
    this.changeName(index, { uri });
  }

  /** Sets an attribute's local name, and leaves its qualified name. */
  setLocalName(index: number, localName: string): void {
    this.changeName(index, { localName });
  }

  /** Sets an attribute's qualified name, and leaves its local name. */
  setQName(index: number, qName: string): void {
    this.changeName(index, { displayName: qName });
  }

  /** Sets an attribute's type. */
  setType(index: number, type: string): void {
    this.table.require(index).declaredType = type;
  }

  /** Sets an attribute's value. */
  setValue(index: number, value: string): void {
    this.table.require(index).value = attributeValue(value);
  }

  private changeName(index: number, parts: Partial<SlotName>): void {
    const slot = this.table.require(index);
    this.table.rename(slot, { ...slot.name, ...parts });
  }
}

/**
 * AttributesImpl with the flags `specified` and `declared`. An added attribute is specified, and is declared unless
 * its type is CDATA. A copy keeps the flags of a list that has them. Changing a type does not change the flags.
 */
export class Attributes2Impl extends AttributesImpl implements Attributes2 {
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

  /** Sets whether the DTD declares an attribute. */
  setDeclared(index: number, declared: boolean): void {
    this.table.require(index).declared = declared;
  }

  /** Sets whether an attribute was written in the document. */
  setSpecified(index: number, specified: boolean): void {
    this.table.require(index).specified = specified;
  }
}
