// Some `xsi:` attributes add nothing to a value: a schema's location, a type that the element has anyway, and
// `xsi:nil="false"`. The reader records them beside the value, so that the writer can put them back.
import type { Type } from "@xmlpipe/validator";
import type { KeyOrIndex } from "./supplied";

/** The `xsi:` attributes of one element that its value does not show. */
export interface XsiNote {
  /** The element's type. The note does not apply to a value that is written as another type. */
  readonly type: Type;
  /** The values, by local name. */
  readonly attributes: Map<string, string>;
}

/** The key for the note of an object itself. A value that is no object has its note under its key in its parent. */
export const SELF = "";

const notes = /* @__PURE__ */ new WeakMap<object, Map<KeyOrIndex, XsiNote>>();

/** Records the note for `holder[key]`. */
export function noteXsi(holder: object, key: KeyOrIndex, note: XsiNote): void {
  notes.set(holder, (notes.get(holder) ?? new Map<KeyOrIndex, XsiNote>()).set(key, note));
}

/** The note for `holder[key]`, if the reader made one. */
export const xsiNoteOf = (holder: object, key: KeyOrIndex): XsiNote | undefined =>
  notes.get(holder)?.get(key);
