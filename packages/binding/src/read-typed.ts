import { BOOLEAN, FUNCTION, STRING, type XmlError } from "@xmlpipe/core";
import type { XmlElement } from "@xmlpipe/tree";
import { type RootOptions, type Schema, validateWhole } from "@xmlpipe/validator";
import { checkBindingOptions, REPORTING } from "./options";
import { PlainReader } from "./plain-reader";
import { TypedReader } from "./reader";

/** How to read a value. */
export interface ReadTypedOptions extends RootOptions {
  /**
   * Whether the value gets the schema's defaults. Set it to false for a value that is copied before it is written, for
   * example through JSON. An empty element that has a default is then read as `{}`, whatever its type says. An element
   * that a wildcard matches goes into JSON as `{ "#xml": text }`, which `writeTyped` accepts. Default: true.
   */
  readonly defaults?: boolean;
  /**
   * Called with each validation error, and reading continues. An element or attribute that the schema has no place for
   * is left out, and a bad value stays text. So the result may not fit its type. If the schema does not declare the
   * root, that error is also thrown. Default: the first error is thrown.
   */
  readonly onError?: (fault: XmlError) => void;
}

const READ_OPTIONS = { root: STRING, defaults: BOOLEAN, onError: FUNCTION };

/**
 * Reads a document or an element into the shape that `typesOf` describes. It validates the input, and throws the first
 * validation error unless you pass `onError`. An inner element of a tree, or a record, is read by the declaration that it has
 * in its document.
 *
 * Even with `onError`, it throws if the schema does not declare the root, as when a newer version has another
 * namespace. White space is collapsed where the type says so, and a number loses its spelling.
 *
 * `xsi:schemaLocation`, `xsi:nil="false"` and an `xsi:type` that names the declared type are not keys of the value.
 * They are remembered for the returned objects, and `writeTyped` writes them again. A copy loses them, and so does a
 * root that is read as a plain string or number.
 *
 * @example
 * ```ts
 * import { readTyped } from "xmlpipe/binding";
 * import { loadSchema } from "xmlpipe/node";
 *
 * const schema = await loadSchema("invoice.xsd");
 * console.log(readTyped(schema, '<invoice><date>2026-03-01</date><line sku="A" amount="1.50"/></invoice>'));
 * ```
 *
 * ```text
 * { date: '2026-03-01', line: [ { '@sku': 'A', '@amount': '1.50' } ] }
 * ```
 */
export function readTyped<T = unknown>(
  schema: Schema,
  input: string | Uint8Array | XmlElement,
  options: ReadTypedOptions = {},
): T {
  checkBindingOptions(options, READ_OPTIONS, "readTyped");
  let firstFault: XmlError | undefined;
  const onError = (fault: XmlError): void => {
    if (typeof options.onError !== "function") throw fault;
    firstFault ??= fault;
    options.onError(fault);
  };
  const settings = { defaults: options.defaults !== false, hasFaults: () => firstFault !== undefined };
  let reader: { readonly value: unknown } | undefined;
  validateWhole(schema, input, options, {
    ...REPORTING,
    onError,
    sinks: {
      visitor: () => (reader = new PlainReader()),
      receiver: (start, report) => (reader = new TypedReader(start, { ...settings, report })),
    },
  });
  if (reader?.value === undefined) throw firstFault as XmlError;
  return reader.value as T;
}
