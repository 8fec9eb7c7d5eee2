import { BOOLEAN, STRINGS } from "@xmlpipe/core";
import {
  componentsOf,
  declarationAt,
  type ElementDeclaration,
  isRootPath,
  type Schema,
  usualRoots,
} from "@xmlpipe/validator";
import { byKeys, Globals } from "./keys";
import { checkBindingOptions } from "./options";
import { SourceGenerator } from "./source";

/** Which types to write. */
export interface TypesOptions {
  /**
   * The roots, each as `name`, as `{uri}name`, or as a path of names such as `invoice/line`. Default: the global
   * elements of the namespaces of the files that were given.
   */
  readonly roots?: readonly string[];
  /**
   * Whether a choice is a union that takes one alternative, and a fixed value is its literal type. A choice keeps its
   * optional keys if its alternatives times its keys exceed 2,500, as with 51 alternatives of one key each. It also keeps
   * them if the choices of its type would make more than 100 combinations. Default: false.
   */
  readonly exact?: boolean;
}

/** The roots by their keys in `Roots`: the global elements in the schema's order, and then the paths. */
function keyedRoots(
  { elements, schema }: Globals,
  roots: readonly string[] | null,
): Map<string, ElementDeclaration> {
  const named = roots?.filter((root) => !isRootPath(root)).map((name) => declarationAt(schema, name));
  const wanted = new Set(named ?? usualRoots(schema));
  const keyed = byKeys(
    [...elements.values()].filter((each) => wanted.has(each)),
    ({ name }) => name,
  );
  for (const path of roots?.filter(isRootPath) ?? []) keyed.set(path, declarationAt(schema, path));
  return keyed;
}

/**
 * Returns TypeScript source with a type for each schema type that the roots reach, and `interface Roots`, which maps
 * each root's name to its type. The types describe the values of `readTyped` and `writeTyped`. The source imports
 * nothing at run time.
 *
 * The source has the schema's documentation as comments. Without `exact`, the alternatives of a choice are optional
 * keys, so a value with none or two of them fails only in `writeTyped`. With `exact`, the compiler says of a second
 * alternative that it is not assignable to `undefined`. A fixed decimal or date then has the schema's spelling as its
 * type, such as `"1.0"`, although a document may write `1.00`.
 *
 * - Keys are local names, so `xml:lang` is `@lang`. If two names of one type have the same local name, the later one
 *   is `{uri}name`.
 * - An integer of up to 32 bits is always a number. A wider one is a string if a number cannot hold it.
 * - `#children` is also used where a name may stand both before and after another. An `all` group has ordinary keys,
 *   and a value that was read is written in the order that it had.
 * - If `xsi:type` replaces a simple type with another, the value is `{ "@xsi:type": "int", "#text": 5 }`. The types
 *   allow for that only in `anyType` and `anySimpleType`.
 */
export function typesOf(schema: Schema, options: TypesOptions = {}): string {
  const globals = Globals.of(componentsOf(schema));
  checkBindingOptions(options, { roots: STRINGS, exact: BOOLEAN }, "typesOf");
  return new SourceGenerator(globals, options.exact === true).write(
    keyedRoots(globals, options.roots ?? null),
  );
}
