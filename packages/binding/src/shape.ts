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

/** What the values of a type look like. The reader, the writer and the source generator all use it, and so agree. */
export class Shape {
  /** The attributes by key, such as `@id`. */
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly attributeKeys: ReadonlyMap<Name, string>;
  readonly otherAttributes: Wildcard | null;
  /** The type of its text, if that is all its content. */
  readonly text: SimpleType | null;
  /**
   * The children by key, in the schema's order, and by name. The name null stands for the children that wildcards
   * match.
   */
  readonly fields = new Map<string, Field>();
  readonly fieldsByName = new Map<Name | null, Field>();
  /** Whether the content is a list under `#children`, and (`isMixed`) whether that list may have text too. */
  readonly isList: boolean;
  readonly isMixed: boolean;
  /** Whether the schema leaves the order of its children free. */
  readonly isUnordered: boolean;
  /** Whether the type has only text and no attributes, so that its value needs no object. */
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

/**
 * The objects that the reader made for `all` groups. Their keys are in document order, and the writer keeps that order.
 */
export const inDocumentOrder = /* @__PURE__ */ new WeakSet();
