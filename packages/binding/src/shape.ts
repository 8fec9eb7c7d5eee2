import {
  type Attribute,
  builtIn,
  type Name,
  type SimpleType,
  textTypeOf,
  type Type,
  type Wildcard,
} from "@xmlpipe/validator";
import { ContentAnalysis, type Slot } from "./content";
import { byKeys } from "./keys";

export const TEXT = "#text";
export const CHILDREN = "#children";
export const ANY = "#any";
export const TYPE = "@xsi:type";
export const NIL = "@xsi:nil";

/** A slot with its key. */
export interface Field extends Slot {
  readonly key: string;
}

const shapesByType = new WeakMap<Type, Shape>();

/** What the values of a type look like. The reader, the writer and the source all go by it, and so agree. */
export class Shape {
  /** By key. */
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly attributeKeys: ReadonlyMap<Name, string>;
  readonly otherAttributes: Wildcard | null;
  /** The type of its text, if that is all its content. */
  readonly text: SimpleType | null;
  /** By key in the schema's order, and by name. Null stands for what wildcards match. */
  readonly fields = new Map<string, Field>();
  readonly fieldsByName = new Map<Name | null, Field>();
  /** Whether its content is under `#children`, and whether that has text too. */
  readonly isList: boolean;
  readonly isMixed: boolean;
  /** Whether the schema leaves the order of its children free. */
  readonly isUnordered: boolean;
  /** Whether a value is just that of its text. */
  readonly isPlain: boolean;

  static of(type: Type): Shape {
    let shape = shapesByType.get(type);
    if (shape === undefined) shapesByType.set(type, (shape = new Shape(type)));
    return shape;
  }

  private constructor(readonly type: Type) {
    const complex = type.kind === "complex" ? type : null;
    const attributes = [...byKeys(complex?.attributes.values() ?? [], ({ name }) => name)];
    this.attributes = new Map(attributes.map(([key, use]) => [`@${key}`, use]));
    this.attributeKeys = new Map(attributes.map(([key, { name }]) => [name, `@${key}`]));
    this.otherAttributes = complex?.wildcard ?? null;
    const content = complex?.particle ? new ContentAnalysis(complex.particle) : null;
    const slots = content?.slots ?? [];
    for (const [key, slot] of byKeys(
      slots,
      ({ declaration }) => declaration?.name ?? { uri: "", localName: ANY },
    )) {
      const field = { ...slot, key };
      this.fields.set(key, field);
      this.fieldsByName.set(slot.declaration?.name ?? null, field);
    }
    this.isMixed = complex?.isMixed === true && slots.length > 0;
    this.text = textTypeOf(type) ?? (complex?.isMixed === true && !this.isMixed ? builtIn("string") : null);
    this.isList = this.isMixed || content?.needsList === true;
    this.isUnordered = !this.isList && complex?.particle?.term.kind === "all";
    this.isPlain = this.text !== null && attributes.length === 0 && this.otherAttributes === null;
  }
}

/** The objects of an `all` group that were read. Their keys are in their document's order, which writing keeps. */
export const inDocumentOrder = /* @__PURE__ */ new WeakSet();
