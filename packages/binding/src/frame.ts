import { detach, resolveIn, setOwn } from "@xmlpipe/core";
import type { Context } from "@xmlpipe/tree";
import { ElementDeclaration, type Name, type State, type Term } from "@xmlpipe/validator";
import { CHILDREN, type Field, inDocumentOrder, NIL, type Shape, TEXT } from "./shape";
import { type KeyOrIndex, noteItems, noteSupplied } from "./supplied";
import { readValue, readValueOrText } from "./values";
import { noteXsi, SELF, type XsiNote } from "./xsi-notes";

/** An open element that the schema declares. */
export class Frame {
  /** Its attributes and children so far. */
  readonly object: Record<string, unknown> = {};
  readonly list: unknown[] | null;
  /** The state in the content model after the children so far. It shows whether a wildcard matches the next child. */
  private state: State<Name, Term> | null;
  text = "";
  /** Whether `text` is a default from the schema, and not from the document. */
  isTextSupplied = false;
  /** Whether the element is empty and has a default, which the caller does not want. */
  lacksText = false;
  xsiNote: XsiNote | null = null;
  private hasSuppliedItems = false;
  /** The fields whose one child stood in a wrong place. */
  private misplaced: Set<Field> | null = null;
  isNil = false;
  /**
   * Whether the value must be an object even if it is only text or nil, because of `xsi:type` or an attribute that is
   * not a default.
   */
  needsObject = false;

  constructor(
    readonly shape: Shape,
    /** The parent's field that gets this element's value; null for the root. */
    readonly field: Field | null,
    public context: Context | null,
    readonly outer: Frame | null,
  ) {
    this.list = shape.isList ? [] : null;
    this.state = (shape.type.kind === "complex" ? shape.type.model?.start : null) ?? null;
  }

  resolve(prefix: string): string {
    return resolveIn(this.context, prefix);
  }

  /**
   * Moves past a child in the content model, as the validator does, and returns the field for the child. Returns null
   * for an invalid child that the value has no room for, and "repeat" for one that the validator has not reported.
   */
  stepTo(name: Name): Field | "repeat" | null {
    const { list, object, shape, state } = this;
    if (this.isNil) return null;
    const inPlace = state?.step(name);
    const step = inPlace ?? state?.skipTo(name);
    // `anyType` has no model, and takes any child.
    if (state !== null && !step) return null;
    this.state = step?.state ?? null;
    const field = shape.fieldsByName.get(step?.leaf instanceof ElementDeclaration ? name : null);
    if (field === undefined || list !== null || field.max > 1) return field ?? null;
    if (!Object.hasOwn(object, field.key)) {
      if (!inPlace) (this.misplaced ??= new Set()).add(field);
      return field;
    }
    if (!inPlace) return null;
    // A child in its right place replaces a misplaced one, which has been reported.
    return this.misplaced?.delete(field) === true ? field : "repeat";
  }

  /** Adds a child's value. `child` is the frame that made the value, if any. */
  add(field: Field, value: unknown, child?: Frame): void {
    const { list, object } = this;
    const { key } = field;
    let holder: object = object;
    let keyOrIndex: KeyOrIndex = key;
    if (list !== null && field.declaration === null) list.push(value);
    else if (list !== null) {
      holder = { [key]: value };
      list.push(holder);
    } else if (field.max > 1) {
      if (!Object.hasOwn(object, key)) setOwn(object, key, []);
      const items = object[key] as unknown[];
      holder = items;
      keyOrIndex = items.length;
      items.push(value);
    } else setOwn(object, key, value);
    if (child?.xsiNote && value !== child.object) noteXsi(holder, keyOrIndex, child.xsiNote);
    if (child?.isTextSupplied !== true) return;
    noteSupplied(holder, keyOrIndex);
    this.hasSuppliedItems = true;
  }

  /** Moves the text so far into the list. */
  endText(): void {
    if (this.list === null || this.text === "") return;
    this.list.push(detach(this.text));
    this.text = "";
  }

  /** The element's value. With `mayBeInvalid`, a text that its type refuses stays text. */
  value(mayBeInvalid = false): unknown {
    const { list, needsObject, object, shape } = this;
    if (this.xsiNote !== null) noteXsi(object, SELF, this.xsiNote);
    if (this.isNil) return needsObject ? Object.assign(object, { [NIL]: true }) : null;
    if (shape.text !== null && !this.lacksText) {
      const value = (mayBeInvalid ? readValueOrText : readValue)(shape.text, this.text, this);
      if (shape.isPlain && !needsObject) return value;
      object[TEXT] = value;
    }
    if (this.hasSuppliedItems) {
      for (const items of Object.values(object)) if (Array.isArray(items)) noteItems(items);
    }
    if (this.isTextSupplied) noteSupplied(object, TEXT);
    this.endText();
    if (list !== null) object[CHILDREN] = list;
    if (shape.isUnordered) inDocumentOrder.add(object);
    return object;
  }
}
