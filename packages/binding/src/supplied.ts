// A value includes the schema's defaults, but writing it must not add them to the document. So the reader records which
// parts the schema supplied. That record is kept beside the value, which stays plain data.
import { SUPPLIED } from "@xmlpipe/receiver";
import { ORIGIN, walk, type XmlElement } from "@xmlpipe/tree";
import type { Scope, SimpleType } from "@xmlpipe/validator";
import { isSame, readValue } from "./values";

/** An object's key, or an array's index. */
export type KeyOrIndex = string | number;

const supplied = /* @__PURE__ */ new WeakMap<object, Set<KeyOrIndex>>();
/** For each array with supplied items, a copy of the array as it was read. */
const asRead = /* @__PURE__ */ new WeakMap<object, unknown[]>();

/** Records that the value of `holder[key]` came from the schema. */
export function noteSupplied(holder: object, key: KeyOrIndex): void {
  supplied.set(holder, (supplied.get(holder) ?? new Set<KeyOrIndex>()).add(key));
}

/** Saves a copy of an array that has supplied items, for `isRearranged`. Call it once the array is complete. */
export function noteItems(items: readonly unknown[]): void {
  if (supplied.has(items)) asRead.set(items, [...items]);
}

/** Whether the reader took `holder[key]` from the schema. A user may have changed the value since. */
export const wasSupplied = (holder: object, key: KeyOrIndex): boolean =>
  supplied.get(holder)?.has(key) === true;

/** Whether an array's items may have moved since it was read, so that an index no longer tells which were supplied. */
export function isRearranged(items: readonly unknown[]): boolean {
  const read = asRead.get(items) ?? [];
  // If only one item differs, it was assigned. A move changes several items, or the length.
  return items.length < read.length || read.filter((item, i) => !Object.is(item, items[i])).length > 1;
}

/** A copy of an element that a wildcard has matched, without the attributes and text that the schema has supplied. */
export function cloneWithoutSupplied(original: XmlElement): XmlElement {
  const copy = original.clone();
  walk([copy], {
    enter(element) {
      const details = element[ORIGIN]?.details;
      for (const { name, value, properties } of details?.attributes ?? []) {
        if ((properties & SUPPLIED) !== 0 && element.attributes[name] === value) {
          Reflect.deleteProperty(element.attributes, name);
        }
      }
      const preset = details?.texts?.find(({ spans }) =>
        spans.some(({ properties }) => (properties & SUPPLIED) !== 0),
      );
      if (preset !== undefined) element.children = element.children.filter((child) => child !== preset.text);
      return true;
    },
  });
  return copy;
}

/** Whether a value is what a reader would take from this default or fixed value. */
export const isDefault = (
  value: unknown,
  type: SimpleType,
  preset: { readonly text: string; readonly scope: Scope } | null,
): boolean => preset !== null && isSame(value, readValue(type, preset.text, preset.scope));
