// Lets an element that a wildcard has matched go through JSON, and come back to the writer.
import { RECORD, XmlError } from "@xmlpipe/core";
import { parse } from "@xmlpipe/parser";
import { collectRecords } from "@xmlpipe/select";
import { XmlElement } from "@xmlpipe/tree";

/** The key for an element's XML in JSON. */
const XML = "#xml";

/** Makes an element go into JSON as its XML. Its own properties would lose the namespaces of its attributes. */
export function allowJson(element: XmlElement): void {
  Object.defineProperty(element, "toJSON", { value: () => ({ [XML]: element.toXml() }) });
}

/** The element that a value is, or that it stands for after going through JSON. Returns null for any other value. */
export function foreignElementOf(value: unknown): XmlElement | null {
  if (value instanceof XmlElement) return value;
  const text = RECORD.test(value) ? (value as Record<string, unknown>)[XML] : undefined;
  if (typeof text !== "string") return null;
  let element: XmlElement | null = null;
  try {
    parse(
      text,
      collectRecords("/*", (root) => (element = root)),
    );
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return null;
  }
  return element;
}

/** Whether a value is what JSON or `structuredClone` makes of an XmlElement without `allowJson`. */
export const isCopiedElement = (value: unknown): boolean =>
  RECORD.test(value) && ["name", "attributes", "children"].every((key) => key in (value as object));

/** Ends the message for such a value. */
export const COPY_HINT = "; to copy a value, read it with `defaults: false` and pass it through JSON";
