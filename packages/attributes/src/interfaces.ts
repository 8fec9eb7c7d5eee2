/** A snapshot of one attribute, as iterating over a list gives it. */
export interface Attribute {
  /** The namespace URI; empty for none. */
  readonly uri: string;
  /** The name without its prefix. */
  readonly localName: string;
  /** The name with its prefix. */
  readonly qName: string;
  /** The DTD type, with `NMTOKEN` for an enumeration. */
  readonly type: string;
  /** The normalised value. */
  readonly value: string;
  /** False if the value is a default from the DTD. */
  readonly specified: boolean;
  /** Whether the DTD declares it. */
  readonly declared: boolean;
}

/** SAX2's attribute list. A getter returns null, and `getIndex` -1, when there is no such attribute. */
export interface Attributes extends Iterable<Attribute> {
  /** The same as `getLength()`. */
  readonly length: number;
  /** How many attributes there are. */
  getLength(): number;
  /** The namespace URI; empty for none. */
  getURI(index: number): string | null;
  /** The name without its prefix. */
  getLocalName(index: number): string | null;
  /** The name with its prefix. */
  getQName(index: number): string | null;
  /** The position of an attribute, by qualified name or by URI and local name. */
  getIndex(qName: string): number;
  getIndex(uri: string, localName: string): number;
  /** The DTD type: `CDATA` if none was declared, `NMTOKEN` for an enumeration. */
  getType(indexOrQName: number | string): string | null;
  getType(uri: string, localName: string): string | null;
  /** The normalised value. */
  getValue(indexOrQName: number | string): string | null;
  getValue(uri: string, localName: string): string | null;
}

/**
 * SAX2's attribute list with information from the DTD. Both methods throw a RangeError if there is no such attribute.
 */
export interface Attributes2 extends Attributes {
  /** Whether the DTD declares the attribute. */
  isDeclared(indexOrQName: number | string): boolean;
  isDeclared(uri: string, localName: string): boolean;
  /** False if the value is a default from the DTD. */
  isSpecified(indexOrQName: number | string): boolean;
  isSpecified(uri: string, localName: string): boolean;
}

/** SAX1's attribute list, which knows no namespaces. A getter returns null when there is no such attribute. */
export interface AttributeList extends Iterable<Attribute> {
  /** The same as `getLength()`. */
  readonly length: number;
  /** How many attributes there are. */
  getLength(): number;
  /** The name with its prefix. */
  getName(index: number): string | null;
  /** The DTD type: `CDATA` if none was declared, `NMTOKEN` for an enumeration. */
  getType(indexOrName: number | string): string | null;
  /** The normalised value. */
  getValue(indexOrName: number | string): string | null;
}
