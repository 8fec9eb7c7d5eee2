import { checkValue, FUNCTION, STRING, STRING_RECORD, type XmlError } from "@xmlpipe/core";
import type { XmlElement } from "@xmlpipe/tree";
import { componentsOf, declarationAt, isRootPath, type Schema, validateWhole } from "@xmlpipe/validator";
import { Globals } from "./keys";
import { checkBindingOptions, REPORTING } from "./options";
import { Prefixes } from "./prefixes";
import { WriteFaults } from "./write-faults";
import { TypedWriter } from "./writer";

/** How to write a value. */
export interface WriteTypedOptions {
  /**
   * Maps prefixes to URIs, with `""` for the default namespace. Only those that are used are declared. Default: the
   * root's namespace is the default one if every name has a namespace, and the others have the schema's prefixes.
   *
   * An `xsi:type` gets a prefix, unless you choose its namespace as the default one. If you write one file in several
   * calls, pass the same prefixes to each.
   */
  readonly prefixes?: Readonly<Record<string, string>>;
  /**
   * Called with each fault of the value, in document order. After the last one, `writeTyped` throws, so it never
   * returns an invalid element. Default: the first fault that is found is thrown.
   */
  readonly onError?: (fault: XmlError) => void;
}

const WRITE_OPTIONS = { prefixes: STRING_RECORD, onError: FUNCTION };

/**
 * Returns the element for a value in the shape that `typesOf` describes, with its children in the schema's order and
 * namespaces. It validates the element, and throws if that is invalid or the value has an unknown key.
 *
 * `root` is a global element's name, as `name` or `{uri}name`, or the path of names from one to an inner element, such
 * as `invoice/line`. An inner element is validated alone, so its references to IDs are not checked.
 *
 * Null or undefined means that an element is absent, but for a nillable element null means nil. The element keeps its
 * namespaces wherever you put it. To give it a schema location, set its attributes `xmlns:xsi` and
 * `xsi:schemaLocation`.
 */
export function writeTyped<T>(
  schema: Schema,
  root: string,
  value: T,
  options: WriteTypedOptions = {},
): XmlElement {
  const components = componentsOf(schema);
  checkValue(root, STRING, "the root's name");
  checkBindingOptions(options, WRITE_OPTIONS, "writeTyped");
  const declaration = declarationAt(components, root);
  const isPart = isRootPath(root);
  const names = new Prefixes(declaration.name.uri, components.prefixes, options.prefixes ?? {});
  const faults = new WriteFaults(options.onError ?? null);
  const element = new TypedWriter(Globals.of(components), names, faults).write(declaration, value);
  names.finish(element, isPart);
  validateWhole(schema, element, isPart ? { root } : {}, {
    ...REPORTING,
    onError: (fault) => faults.addFromValidator(fault),
  });
  faults.finish();
  return element;
}
