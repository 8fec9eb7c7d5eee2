// The rules by which a value in the compact form becomes an element's content. `fromObject` and `stringifyObject` share them.
import { ARRAY, asText, checkValue, RECORD, shorten, wrongValue, XmlError } from "@xmlpipe/core";
import { XmlElement } from "../xml-element";

/** Takes the parts of one element, in the order of the value's keys. */
export interface ContentSink {
  attribute(key: string, value: string): void;
  text(text: string): void;
  cdata(text: string): void;
  /** An XmlElement that stands in the value. */
  element(element: XmlElement): void;
  /** A child element, whose value has not been read yet. */
  child(name: string, value: unknown): void;
}

const AT = 0x40;
const HASH = 0x23;

/**
 * Calls a value's `toJSON`, as `JSON.stringify` does. A Buffer is left alone, since its `toJSON` would only list its
 * bytes.
 */
function applyToJson(value: unknown, key: string): unknown {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  const { toJSON } = value as { toJSON?: unknown };
  if (typeof toJSON !== "function") return value;
  const result: unknown = toJSON.call(value);
  if (result === null && "getTime" in value) {
    throw new XmlError("bad-argument", `the value of ${key} is an invalid Date`);
  }
  return result;
}

/**
 * Whether a value is a class instance with methods or getters but no enumerable fields, so that its data cannot be
 * listed.
 */
function isOpaque(value: object): boolean {
  for (let type = Reflect.getPrototypeOf(value); type !== null; type = Reflect.getPrototypeOf(type)) {
    if (Reflect.getPrototypeOf(type) === null) break;
    if (Reflect.ownKeys(type).some((key) => key !== "constructor")) return Object.keys(value).length === 0;
  }
  return false;
}

/** Throws unless an object can be read as an element's content. */
function checkFields(value: object, name: string): void {
  if (!RECORD.test(value)) {
    throw wrongValue(value, `the value for <${name}>`, "text, an element or a plain object");
  }
  if (Reflect.getPrototypeOf(value) === Object.prototype || !isOpaque(value)) return;
  const reason = `the value for <${name}> has no fields to write; give its class a toJSON method`;
  throw new XmlError("bad-argument", reason);
}

function readText(value: unknown, name: string, sink: ContentSink): void {
  if (value !== "") sink.text(typeof value === "string" ? value : asText(value, `the text of <${name}>`));
}

/**
 * Gives a sink the attributes and content of the element `name`. What is null or undefined is left out, but in an array
 * or in `#children`, for which `isInList` is true, a null child becomes an empty element.
 */
export function readContent(given: unknown, name: string, sink: ContentSink, isInList = false): void {
  const value = applyToJson(given, name) ?? "";
  if (typeof value !== "object") return readText(value, name, sink);
  if (value instanceof XmlElement) return sink.element(value);
  checkFields(value, name);
  for (const key of Object.keys(value)) {
    const own = (value as Record<string, unknown>)[key];
    const field = applyToJson(own, key);
    const mark = key.charCodeAt(0);
    if (field === undefined || (field === null && (!isInList || mark === HASH))) continue;
    if (isInList && (key === "#children" || mark === AT)) {
      throw new XmlError("bad-argument", `${shorten(key)} is not allowed in the #children of <${name}>`);
    }
    if (mark === AT) {
      sink.attribute(key, typeof field === "string" ? field : asText(field, `the value of ${key}`));
    } else if (key === "#text") readText(field, name, sink);
    else if (key === "#cdata") sink.cdata(asText(field, `the #cdata of <${name}>`));
    else if (key === "#children") {
      checkValue(field, ARRAY, `the #children of <${name}>`);
      for (const item of field as unknown[]) readContent(item, name, sink, true);
    } else if (Array.isArray(field)) for (const item of field as unknown[]) sink.child(key, item);
    else sink.child(key, own);
  }
}
