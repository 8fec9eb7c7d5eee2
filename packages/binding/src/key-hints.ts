import { nearestName } from "@xmlpipe/core";
import { ANY_TYPE, isDerived, listOf } from "@xmlpipe/validator";
import { isConcrete } from "./hierarchy";
import type { Globals } from "./keys";
import { Shape, TYPE } from "./shape";

/** The names of the derived types that have `key`, as `@xsi:type` would give them. */
function derivedTypesWith(key: string, { type: base }: Shape, { types }: Globals): string[] {
  if (base.name === null || base === ANY_TYPE) return [];
  return [...types].flatMap(([name, type]) => {
    if (type === base || !isConcrete(type) || !isDerived(type, base)) return [];
    const { attributes, fields } = Shape.of(type);
    return attributes.has(key) || fields.has(key) ? [name] : [];
  });
}

/** What to tell a user who gave a key that a shape does not have. `expected` are the keys that it has. */
export function hintForUnknownKey(
  globals: Globals,
  shape: Shape,
  key: string,
  expected: readonly string[],
): string {
  const derived = derivedTypesWith(key, shape, globals);
  if (derived.length > 0) return `to use it, set ${TYPE} to ${listOf(derived)}`;
  const nearest = nearestName(key, expected);
  if (nearest !== undefined) return `the nearest key is ${nearest}`;
  return expected.length > 0 ? `expected ${listOf(expected)}` : "it takes none";
}
