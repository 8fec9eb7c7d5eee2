import { BaseList } from "./base-lists";
import type { AttributeList } from "./interfaces";
import { attributeValue, PlainSlot } from "./slot";
import { SlotTable } from "./slot-table";
import { type AttributeSource, snapshot } from "./snapshot";

/** SAX1's attribute list. Names keep their prefixes, and there are no namespaces. */
export class AttributeListImpl extends BaseList<PlainSlot> implements AttributeList {
  /** An empty list, or a copy of any other. */
  constructor(source?: AttributeSource) {
    super(new SlotTable(() => new PlainSlot()));
    if (source !== undefined) this.setAttributeList(source);
  }

  /** A copy of any list. */
  static copy(source: AttributeSource): AttributeListImpl {
    return new AttributeListImpl(source);
  }

  /** Any list as `name="value"` pairs, with the values quoted as in JSON. */
  static override toString(source: AttributeSource = []): string {
    return snapshot(source)
      .map(({ qName, value }) => `${qName}=${JSON.stringify(value)}`)
      .join(" ");
  }

  getName(index: number): string | null {
    return this.table.at(index)?.name.displayName ?? null;
  }

  /** The index of the attribute with this name, or -1. */
  getAttribute(name: string): number {
    return this.table.indexOf(name);
  }

  /** Appends an attribute, without looking for one of the same name. */
  addAttribute(name: string, type: string, value: string): void {
    const text = attributeValue(value);
    this.table.append().fill({ uri: "", localName: name, displayName: name }, type, text);
  }

  /** Removes the attribute with this name, if there is one. */
  removeAttribute(name: string): void {
    const index = this.table.indexOf(name);
    if (index >= 0) this.table.remove(index);
  }

  /** Replaces the content with a copy of another list. */
  setAttributeList(source: AttributeSource): void {
    const attributes = snapshot(source);
    this.clear();
    for (const { qName, localName, type, value } of attributes) {
      this.addAttribute(qName || localName, type, value);
    }
  }

  /** Empties the list for reuse. */
  clear(): void {
    this.table.truncate(0);
  }

  /** The attributes as `name="value"` pairs. */
  override toString(): string {
    return AttributeListImpl.toString(this);
  }
}
