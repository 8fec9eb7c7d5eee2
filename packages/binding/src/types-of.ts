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
 */
export function typesOf(schema: Schema, options: TypesOptions = {}): string {
  const globals = Globals.of(componentsOf(schema));
  checkBindingOptions(options, { roots: STRINGS, exact: BOOLEAN }, "typesOf");
  return new SourceGenerator(globals, options.exact === true).write(
    keyedRoots(globals, options.roots ?? null),
  );
}
