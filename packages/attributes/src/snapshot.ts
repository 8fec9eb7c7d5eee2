import { checkValue, OBJECT, withMethod } from "@xmlpipe/core";
import type { Attribute } from "./interfaces";

/** The methods that `snapshot` reads from another library's SAX1 or SAX2 list. */
interface ForeignList {
  getLength(): number;
  getType(index: number): string | null;
  getValue(index: number): string | null;
  getURI?(index: number): string | null;
  getLocalName?(index: number): string | null;
  getQName?(index: number): string | null;
  getName?(index: number): unknown;
  isSpecified?(index: number): boolean;
  isDeclared?(index: number): boolean;
}

/** What a list can be copied from: any xmlpipe list, or any object with the SAX1 or SAX2 getters. */
export type AttributeSource = Iterable<Attribute> | ForeignList;

/** The attributes of a list, read in full first so that a list can be set from itself. */
export function snapshot(source: AttributeSource): Attribute[] {
  checkValue(source, OBJECT, "the attribute list");
  if (Symbol.iterator in source) return [...source];
  checkValue(source, withMethod("getLength", "an attribute list"), "the attribute list");
  return Array.from({ length: source.getLength() }, (_, i) => {
    const name = source.getQName ? source.getQName(i) : source.getName?.(i);
    const qName = typeof name === "string" ? name : "";
    const type = source.getType(i) ?? "CDATA";
    const specified = source.isSpecified?.(i) ?? true;
    return {
      uri: source.getURI?.(i) ?? "",
      localName: source.getLocalName?.(i) ?? qName,
      qName,
      type,
      value: source.getValue(i) ?? "",
      specified,
      declared: source.isDeclared?.(i) ?? (type !== "CDATA" || !specified),
    };
  });
}
