// A value has the schema's defaults, but writing it must not add them to the document. So reading notes which of its
// parts the document did not say. The notes are kept beside the value, which stays plain data.
import type { Scope, SimpleType } from "@xmlpipe/validator/internal";
import { isSame, readValue } from "./values";

/** An object's key, or an array's index. */
export type Slot = string | number;

const supplied = /* @__PURE__ */ new WeakMap<object, Set<Slot>>();

/** Notes that what an object or array has in a slot came from the schema. */
export function noteSupplied(holder: object, slot: Slot): void {
  supplied.set(holder, (supplied.get(holder) ?? new Set<Slot>()).add(slot));
}

/** Whether reading took the value in a slot from the schema. It may have been changed since. */
export const wasSupplied = (holder: object, slot: Slot): boolean => supplied.get(holder)?.has(slot) === true;

/** Whether a value is what a reader would take from this default or fixed value. */
export const isDefault = (
  value: unknown,
  type: SimpleType,
  preset: { readonly text: string; readonly scope: Scope } | null,
): boolean => preset !== null && isSame(value, readValue(type, preset.text, preset.scope));
