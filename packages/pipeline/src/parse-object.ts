import { THE_ROOT } from "@xmlpipe/buffers";
import { parse } from "@xmlpipe/parser";
import { objectBuilder } from "@xmlpipe/select";
import {
  type NillableValue,
  OBJECT_OPTIONS,
  type ObjectOptions,
  type TypedValue,
  type XmlValue,
} from "@xmlpipe/tree";
import { splitOptions } from "./produce";
import { needDocument, onlyRoot, RECORD_OPTIONS, type RecordOptions } from "./records";
import { watchedChain } from "./watched-chain";

/** A whole document, as text or bytes. */
type Input = string | Uint8Array;

/** How to parse, and how to make the compact form. `namespaces` counts for both. */
export interface ParseObjectOptions extends Omit<RecordOptions, "namespaces" | "context">, ObjectOptions {}

const OPTIONS = { ...RECORD_OPTIONS, ...OBJECT_OPTIONS };

/** The compact form with the schema's types, and with null for what is nil. */
export function parseObject(
  input: Input,
  options: ParseObjectOptions & { readonly typed: true; readonly nil: true },
): NillableValue<string | number | boolean>;
/** The compact form, with null for what is nil. */
export function parseObject(
  input: Input,
  options: ParseObjectOptions & { readonly nil: true },
): NillableValue;
/** The compact form of a document that is read behind `validate`, with the schema's types. */
export function parseObject(input: Input, options: ParseObjectOptions & { readonly typed: true }): TypedValue;
/**
 * What `parseDocument(input, options).toObject(options)` gives, but faster, as it builds no tree.
 *
 * @example
 * ```ts
 * import { parseObject } from "xmlpipe";
 *
 * console.log(parseObject('<book id="7"><title>Emma</title><tag>novel</tag></book>', { arrays: ["tag"] }));
 * ```
 *
 * ```text
 * { '@id': '7', title: 'Emma', tag: [ 'novel' ] }
 * ```
 */
export function parseObject(input: Input, options?: ParseObjectOptions): XmlValue;
/** The same, as a type that you name. Nothing checks that the document fits it. */
export function parseObject<T>(input: Input, options?: ParseObjectOptions): T;
/** Repeated, since `ReturnType` takes the last signature. */
export function parseObject(input: Input, options?: ParseObjectOptions): XmlValue;
export function parseObject(input: Input, options: ParseObjectOptions = {}): unknown {
  const [own, parsing] = splitOptions(options, OPTIONS);
  needDocument(parsing);
  const roots: unknown[] = [];
  const builder = objectBuilder(
    { options: own, mixedContent: own.mixedContent },
    (value) => roots.push(value),
    THE_ROOT,
  );
  parse(input, watchedChain(own.stages ?? [], builder, false), { ...parsing, namespaces: own.namespaces });
  return onlyRoot(roots, "parseObject", parsing);
}
