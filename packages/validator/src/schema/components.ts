import type { Model, Particle as AnyParticle } from "../content/particle";
import { XSD } from "../datatypes/built-in";
import type { Scope } from "../datatypes/primitives";
import type { SimpleType } from "../datatypes/simple-type";
import type { Name } from "./names";
import { Wildcard } from "./wildcard";

export type Type = SimpleType | ComplexType;
export type Term = ElementDeclaration | Wildcard;
export type Particle = AnyParticle<Term>;

/** A default or fixed value. */
export interface ValueConstraint {
  readonly text: string;
  readonly isFixed: boolean;
  /** For the prefixes in it. */
  readonly scope: Scope;
}

/** An attribute as a type uses it, or as the schema declares it. */
export interface Attribute {
  readonly name: Name;
  readonly type: SimpleType;
  readonly isRequired: boolean;
  readonly value: ValueConstraint | null;
  /** The same for uses of one declaration. */
  readonly origin: object;
  readonly documentation: string;
}

/** One side of the `|` in a selector or field. A null in a test matches anything. */
export interface IdentityPath {
  readonly isDeep: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute: NameTest | null;
}

export interface NameTest {
  readonly uri: string | null;
  readonly name: Name | null;
}

/** A `unique`, `key` or `keyref`. */
export interface IdentityConstraint {
  readonly kind: string;
  readonly name: Name;
  readonly selector: readonly IdentityPath[];
  readonly fields: readonly { readonly text: string; readonly paths: readonly IdentityPath[] }[];
  /** The names that the selector ends in, or null if it may end in any. */
  readonly endings: readonly Name[] | null;
  /** How far below a selected element a field may lie. */
  readonly reach: number;
  isReferredTo: boolean;
  /** What a `keyref` refers to. */
  target: IdentityConstraint | null;
}

export class ComplexType {
  readonly kind = "complex";
  /** Null if it is anonymous. */
  name: Name | null = null;
  /** Null for `anyType`. */
  base: Type | null = null;
  method: "extension" | "restriction" = "restriction";
  isAbstract = false;
  final: ReadonlySet<string> = new Set();
  block: ReadonlySet<string> = new Set();
  attributes: ReadonlyMap<Name, Attribute> = new Map();
  /** The attributes that are required, or have a default or fixed value. */
  expected: readonly Attribute[] = [];
  wildcard: Wildcard | null = null;
  isMixed = false;
  // With neither of these two, its content is empty.
  simple: SimpleType | null = null;
  particle: Particle | null = null;
  model: Model<Name, Term> | null = null;
  documentation = "";
}

function makeAnyType(): ComplexType {
  const wildcard = new Wildcard(true, [], "lax");
  const particle: Particle = {
    min: 1,
    max: 1,
    term: { kind: "sequence", particles: [{ min: 0, max: Infinity, term: wildcard }] },
  };
  return Object.assign(new ComplexType(), {
    name: { uri: XSD, localName: "anyType" },
    wildcard,
    isMixed: true,
    particle,
  });
}

export const ANY_TYPE = makeAnyType();

export class ElementDeclaration {
  readonly kind = "leaf";
  type: Type = ANY_TYPE;
  isNillable = false;
  isAbstract = false;
  final: ReadonlySet<string> = new Set();
  block: ReadonlySet<string> = new Set();
  value: ValueConstraint | null = null;
  constraints: readonly IdentityConstraint[] = [];
  head: ElementDeclaration | null = null;
  documentation = "";
  /** The other elements that may stand in its place. */
  readonly substitutes = new Map<Name, ElementDeclaration>();

  constructor(readonly name: Name) {}

  get label(): string {
    return `<${this.name.localName}>${this.substitutes.size > 0 ? " or a substitute" : ""}`;
  }

  /** This element and its substitutes, without the abstract ones. */
  get members(): ElementDeclaration[] {
    return [this, ...this.substitutes.values()].filter(({ isAbstract }) => !isAbstract);
  }

  get names(): string[] {
    return this.members.map(({ name }) => name.localName);
  }

  matches(name: Name): boolean {
    return name === this.name || this.substitutes.has(name);
  }
}

/** The type that an element's text must have, or null if its content is not simple. */
export const textTypeOf = (type: Type): SimpleType | null => (type.kind === "simple" ? type : type.simple);

/** A type as a message names it. */
export const typeLabel = ({ name }: Type): string => name?.localName ?? "an anonymous type";
