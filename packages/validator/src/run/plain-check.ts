// Validating an element as events needs a whole run, which takes far longer than the checks on a small record. This walks
// the tree itself. It reports no error: at anything that is wrong or merely unusual it gives up, and the validator decides.
import { indexOfForbidden, isWhitespace } from "@xmlpipe/core";
import {
  asNode,
  checked,
  type Context,
  contextAround,
  contextInside,
  expandName,
  ORIGIN,
  type XmlElement,
} from "@xmlpipe/tree";
import { ModelLimitError } from "../content/model";
import type { Scope } from "../datatypes/primitives";
import type { SimpleType, Value } from "../datatypes/simple-type";
import { type ComplexType, ElementDeclaration, textTypeOf, type Type } from "../schema/components";
import type { Name, Names } from "../schema/names";
import type { Start } from "./schema-run";

/** Gets the parts of an element as they pass the check. What it has got is worthless if the check then gives up. */
export interface PlainVisitor {
  startElement(name: Name, type: Type): void;
  attribute(name: Name, text: string): void;
  /** `text` is the element's text if its content is simple, and otherwise empty. */
  endElement(text: string): void;
}

/** The walk recurses, and leaves the limits on length and memory to the validator. */
const MAX_DEPTH = 64;
const MAX_LENGTH = 2 ** 20;
/** What a node adds to the length besides its text. */
const NODE_LENGTH = 16;

const hasRole = ({ data, type }: Value): boolean =>
  type.item === null ? type.role !== null : (data as Value[]).some(hasRole);

class PlainCheck implements Scope {
  private length = 0;
  private usesPrefixes = false;

  constructor(
    private readonly names: Names,
    private readonly visitor: PlainVisitor | null,
  ) {}

  /** A value such as a QName calls this. The walk does not know the namespaces that the element would be written with. */
  resolve(): string {
    this.usesPrefixes = true;
    return "";
  }

  /** The schema's Name for an element or one of its attributes; null if its prefix is not bound. */
  nameOf(element: XmlElement, attribute: string | null, context: Context | null): Name | null {
    const { prefix, uri, localName } = expandName(element, attribute, context);
    return prefix !== "" && uri === "" ? null : this.names.find(uri, localName);
  }

  /** `context` has the namespaces in scope inside the element. */
  checkElement(
    element: XmlElement,
    declaration: ElementDeclaration,
    context: Context | null,
    depth: number,
  ): boolean {
    const { constraints, isAbstract, name, type, value } = declaration;
    if (isAbstract || value !== null || constraints.length > 0 || depth > MAX_DEPTH) return false;
    const complex = type.kind === "complex" ? type : null;
    if (complex !== null && (complex.isAbstract || complex.isMixed)) return false;
    this.visitor?.startElement(name, type);
    if (!this.checkAttributes(element, complex, context)) return false;
    const simple = textTypeOf(type);
    if (simple !== null) return this.checkText(element, simple);
    if (!this.checkChildren(element, complex as ComplexType, context, depth)) return false;
    this.visitor?.endElement("");
    return true;
  }

  private checkAttributes(element: XmlElement, type: ComplexType | null, context: Context | null): boolean {
    const seen: Name[] = [];
    let required = 0;
    for (const key of Object.keys(element.attributes)) {
      const text: unknown = element.attributes[key];
      const name = this.nameOf(element, key, context);
      const use = name === null ? undefined : type?.attributes.get(name);
      if (use?.value !== null || typeof text !== "string" || seen.includes(use.name)) return false;
      if (!this.checkValue(text, use.type)) return false;
      seen.push(use.name);
      if (use.isRequired) required++;
      this.visitor?.attribute(use.name, text);
    }
    // An attribute with a default is expected too, so a type that has one never passes.
    return required === (type?.expected.length ?? 0);
  }

  private checkText({ children, [ORIGIN]: origin }: XmlElement, type: SimpleType): boolean {
    const text = children.length === 0 ? "" : children[0];
    // Marked text may be another schema's default.
    if (children.length > 1 || typeof text !== "string" || (origin?.texts ?? origin?.details?.texts)) {
      return false;
    }
    if (!this.checkValue(text, type)) return false;
    this.visitor?.endElement(text);
    return true;
  }

  private checkChildren(
    { children }: XmlElement,
    { model }: ComplexType,
    context: Context | null,
    depth: number,
  ): boolean {
    if (model === null) return children.length === 0;
    let state = model.start;
    for (const given of children) {
      const child = asNode(given);
      if (!this.hasRoomFor(typeof child === "string" ? child : "")) return false;
      if (typeof child === "string") {
        if (isWhitespace(child)) continue;
        return false;
      }
      if (child.kind !== "element") return false;
      const inside = contextInside(child, context);
      const name = this.nameOf(child, null, inside);
      const step = name && state.step(name);
      if (!(step?.leaf instanceof ElementDeclaration) || step.leaf.name !== name) return false;
      if (!this.checkElement(child, step.leaf, inside, depth + 1)) return false;
      state = step.state;
    }
    return state.mayEnd;
  }

  private checkValue(text: string, type: SimpleType): boolean {
    if (!this.hasRoomFor(text) || indexOfForbidden(text) >= 0) return false;
    if (type.takesAnyText) return true;
    const value = type.read(text, this);
    return typeof value !== "string" && !this.usesPrefixes && !hasRole(value);
  }

  private hasRoomFor(text: string): boolean {
    return (this.length += NODE_LENGTH + text.length) <= MAX_LENGTH;
  }
}

/**
 * Returns true if an element is valid and has only declared elements, attributes and simple values. False says nothing
 * of its validity: it is also the result for a wildcard, a default, a key, an ID, a QName, mixed content or an `xsi:` attribute.
 */
export function isPlainlyValid(
  element: XmlElement,
  { declaration, tables }: Start,
  visitor: PlainVisitor | null,
): boolean {
  checked(element);
  const check = new PlainCheck(tables.schema.names, visitor);
  const context = contextInside(element, contextAround(element));
  const name = check.nameOf(element, null, context);
  const found = name && (declaration ?? tables.schema.elements.get(name));
  try {
    return found?.name === name && check.checkElement(element, found, context, 0);
  } catch (error) {
    if (error instanceof ModelLimitError) return false;
    throw error;
  }
}
