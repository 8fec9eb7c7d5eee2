import { byCodePoints } from "@xmlpipe/core";
import {
  ANY_TYPE,
  type Attribute,
  builtIn,
  type ElementDeclaration,
  type Name,
  type SimpleType,
  type Type,
  XSD,
} from "@xmlpipe/validator";
import { choicesOf } from "./choices";
import { Hierarchy, isConcrete } from "./hierarchy";
import type { Globals } from "./keys";
import {
  choiceSource,
  findInheritance,
  type Inheritance,
  type Member,
  memberSource,
  objectSource,
  type ObjectType,
} from "./object-type";
import { CHILDREN, type Field, NIL, Shape, TEXT, TYPE } from "./shape";
import { fixedType, simpleAlternatives } from "./simple-source";
import { arrayOf, comment, Identifiers, literal, property, union } from "./syntax";

const HEADER =
  "// Written by xmlpipe for an XML Schema. Do not edit it; write it again when the schema changes.\n";

/** TypeScript gives up on a property that it must follow through many `Omit`s. */
const MOST_NESTED_OMITS = 10;

const required = (key: string, alternatives: readonly string[], documentation = ""): Member => ({
  key,
  isOptional: false,
  alternatives,
  documentation,
});

/** Generates the TypeScript source for the types that some roots reach. */
export class SourceGenerator {
  private readonly identifiers = new Identifiers();
  private readonly hierarchy: Hierarchy;
  private readonly names = new Map<Type, string>();
  /** The types to declare. Describing one may add more to the set. */
  private readonly reached = new Set<Type>();
  private readonly objectTypes = new Map<Type, ObjectType>();
  /** Caches the results of `inheritanceOf`. `omits` counts the `Omit`s between a type and its farthest base. */
  private readonly inheritances = new Map<Type, (Inheritance & { omits: number }) | null>();
  /** Caches the results of `derivedUnionOf`. */
  private readonly derivedUnions = new Map<Type, string | null>();
  private readonly declarations = new Map<string, string>();
  private needsElement = false;

  constructor(
    private readonly globals: Globals,
    private readonly isExact: boolean,
  ) {
    this.hierarchy = new Hierarchy(globals);
    // All named types get their names first, so that those do not depend on the roots.
    for (const type of globals.types.values()) {
      const { uri, localName } = type.name as Name;
      if (uri !== XSD) {
        this.names.set(type, this.identifiers.take(localName, globals.schema.prefixes.get(uri) ?? ""));
      }
    }
  }

  write(roots: ReadonlyMap<string, ElementDeclaration>): string {
    const members = [...roots].map(([key, root]) =>
      memberSource(required(key, this.valueOf(root, ""), root.documentation)),
    );
    // Anonymous types get their names in the order in which they are reached, and programs import those names. So the
    // types that values can have come first, and only then the bases that they extend.
    for (const type of this.reached) this.describe(type);
    for (const type of this.reached) this.inheritanceOf(type);
    for (const type of this.reached) this.declare(type);
    const sorted = [...this.declarations].sort(([a], [b]) => byCodePoints(a, b)).map(([, text]) => text);
    const imports = this.needsElement ? 'import type { XmlElement } from "xmlpipe";\n' : "";
    const all = `/** The type of each root, by its name. */\nexport interface Roots {\n${members.join("")}}\n`;
    return [HEADER + imports, all, ...sorted].join("\n").replace(/(?<! ) +$/gm, "");
  }

  /**
   * The members of the TypeScript union for a type's values. An anonymous type is named after its `element`, with
   * `owner` in front if that name is taken.
   */
  private alternativesFor(type: Type, element = "", owner = ""): string[] {
    const { names } = this;
    const { isPlain, text } = Shape.of(type);
    if (!names.has(type) && isPlain && text !== null) return this.textAlternatives(type, text);
    const name = names.get(type) ?? this.identifiers.take(type.name?.localName ?? element, owner);
    names.set(type, name);
    this.reached.add(type);
    return [name];
  }

  /** The alternatives for a type whose values are only its `text`. */
  private textAlternatives(type: Type, text: SimpleType): string[] {
    return text === type
      ? simpleAlternatives(text, (other) => this.alternativesFor(other))
      : this.alternativesFor(text);
  }

  /** The alternatives for an element's value. With `fixedValuesDiffer`, a fixed value does not become its literal. */
  private valueOf(
    { isNillable, name, type, value }: ElementDeclaration,
    owner: string,
    fixedValuesDiffer = false,
  ): string[] {
    const { attributes, isPlain, otherAttributes, text } = Shape.of(type);
    const derivedUnion = this.derivedUnionOf(type);
    const own = derivedUnion === null ? this.alternativesFor(type, name.localName, owner) : [derivedUnion];
    if (
      this.isExact &&
      value?.isFixed === true &&
      !fixedValuesDiffer &&
      text !== null &&
      derivedUnion === null
    ) {
      const fixed = fixedType(text, value);
      return [isPlain ? fixed : `(${own[0]} & { "${TEXT}": ${fixed} })`];
    }
    if (!isNillable) return own;
    const hasAttributes = derivedUnion !== null || attributes.size > 0 || otherAttributes !== null;
    return [
      ...own,
      "null",
      ...(hasAttributes ? [`{ "${NIL}": true; [attribute: \`@\${string}\`]: unknown }`] : []),
    ];
  }

  /**
   * Declares `NameOrDerived`, the union of a type and the types that `xsi:type` may put in its place, and returns that
   * name. Returns null if the type needs no such union.
   */
  private derivedUnionOf(base: Type): string | null {
    const isOpen = base === ANY_TYPE || base === builtIn("anySimpleType");
    if (base.name === null || (base.kind === "simple" && !isOpen)) return null;
    if (this.derivedUnions.has(base)) return this.derivedUnions.get(base) ?? null;
    const own = this.names.get(base) ?? base.name.localName;
    const name =
      isOpen || this.hierarchy.hasConcreteDescendant(base)
        ? this.identifiers.take(`${own}OrDerived`, "")
        : null;
    this.derivedUnions.set(base, name);
    if (name === null) return null;
    const alternatives = (isConcrete(base) ? this.alternativesFor(base) : []).map((each) =>
      Shape.of(base).isPlain ? each : `(${each} & { "${TYPE}"?: undefined })`,
    );
    if (isOpen) alternatives.push(`{ "${TYPE}": string; [key: string]: unknown }`);
    else alternatives.push(...this.declareDescendants(base));
    const docComment = comment(`${own}, or a type that is derived from it and named by xsi:type.`, "");
    this.declarations.set(name, `${docComment}export type ${name} = ${union(alternatives, "")};\n`);
    return name;
  }

  /**
   * Returns the alternatives for the types that are derived from a base. The types below each of its children are a
   * union of their own, `Child$Derived`, so that a deep hierarchy is not listed again at each level.
   */
  private declareDescendants(base: Type): string[] {
    const { hierarchy } = this;
    const unionName = (type: Type): string => `${this.names.get(type)}$Derived`;
    const below = (parent: Type): string[] =>
      hierarchy
        .childrenOf(parent)
        .flatMap((child) => [
          ...(isConcrete(child) ? [this.withXsiType(child)] : []),
          ...(hierarchy.hasConcreteDescendant(child) ? [unionName(child)] : []),
        ]);
    const descendants = hierarchy.newDescendantsOf(base);
    for (const type of descendants) if (isConcrete(type)) this.alternativesFor(type);
    for (const type of descendants.filter((each) => hierarchy.hasConcreteDescendant(each))) {
      this.declarations.set(unionName(type), `type ${unionName(type)} = ${union(below(type), "")};\n`);
    }
    return below(base);
  }

  /** The value of an element that names a global type with `xsi:type`. */
  private withXsiType(type: Type): string {
    const [name] = this.alternativesFor(type);
    const key = literal(this.globals.typeKeys.get(type) as string);
    return Shape.of(type).isPlain
      ? `{ "${TYPE}": ${key}; "${TEXT}": ${name} }`
      : `(${name} & { "${TYPE}": ${key} })`;
  }

  /** Returns a type's properties, or null if its values are not objects. It adds the types that it uses to `reached`. */
  private describe(type: Type): ObjectType | null {
    const shape = Shape.of(type);
    if (shape.isPlain) {
      this.textAlternatives(type, shape.text as SimpleType);
      return null;
    }
    const known = this.objectTypes.get(type);
    if (known !== undefined) return known;
    const name = this.names.get(type) as string;
    const members = new Map<string, Member>();
    for (const [key, attribute] of shape.attributes) members.set(key, this.attributeMember(key, attribute));
    for (const member of this.contentOf(shape, name)) members.set(member.key, member);
    const choices = (this.isExact ? choicesOf(shape) : []).map(({ branches, fields }) => {
      const keys = fields.map(({ key }) => key);
      const branchMembers = branches.map((branch) =>
        [...branch].map(([{ key }, isRequired]) => ({
          ...(members.get(key) as Member),
          isOptional: !isRequired,
        })),
      );
      for (const key of keys) members.delete(key);
      return choiceSource(keys, branchMembers);
    });
    let otherAttributes = null;
    if (shape.otherAttributes !== null) {
      // The index signature also covers a declared attribute whose key has a URI.
      otherAttributes = [...shape.attributes.keys()].some((key) => key.startsWith("@{"))
        ? "unknown"
        : "string";
    }
    const objectType = { name, members, otherAttributes, choices };
    this.objectTypes.set(type, objectType);
    return objectType;
  }

  /** How a type extends its base, or null if it is written out whole. */
  private inheritanceOf(type: Type): (Inheritance & { omits: number }) | null {
    const known = this.inheritances.get(type);
    if (known !== undefined) return known;
    const own = this.describe(type);
    const parent = own === null ? null : this.hierarchy.parentOf(type);
    const base = parent?.kind === "complex" && parent !== ANY_TYPE ? this.describe(parent) : null;
    const found = own && base && findInheritance(own, base);
    let inheritance = null;
    if (found !== null && parent !== null) {
      const omits = (this.inheritanceOf(parent)?.omits ?? 0) + (found.omitted.size > 0 ? 1 : 0);
      if (omits <= MOST_NESTED_OMITS) inheritance = { ...found, omits };
      this.reached.add(parent);
    }
    this.inheritances.set(type, inheritance);
    return inheritance;
  }

  private declare(type: Type): void {
    const name = this.names.get(type) as string;
    const objectType = this.objectTypes.get(type);
    const origin =
      type.name === null ? "The type of an element of this name" : `The type ${type.name.localName}`;
    const docComment = comment(
      type.documentation.trim() || `${origin}${type.name?.uri ? ` of ${type.name.uri}` : ""}.`,
      "",
    );
    const omit = this.identifiers.has("Omit") ? "globalThis.Omit" : "Omit";
    const body =
      objectType === undefined
        ? `type ${name} = ${union(this.textAlternatives(type, Shape.of(type).text as SimpleType), "")};`
        : objectSource(objectType, this.inheritanceOf(type), omit);
    this.declarations.set(name, `${docComment}export ${body}\n`);
  }

  private attributeMember(key: string, { documentation, isRequired, type, value }: Attribute): Member {
    // The type is reached even if it is not used, so that `exact` does not change which names are exported.
    let alternatives = this.alternativesFor(type);
    if (this.isExact && value?.isFixed === true) alternatives = [fixedType(type, value)];
    const preset =
      value === null ? "" : `\n\n${value.isFixed ? "Fixed as" : "Default:"} ${literal(value.text)}.`;
    return { key, isOptional: !isRequired, alternatives, documentation: documentation + preset };
  }

  private contentOf({ fields, isList, isMixed, text }: Shape, owner: string): Member[] {
    if (text !== null) return [required(TEXT, this.alternativesFor(text))];
    const valuesOf = ({ declaration, fixedValuesDiffer }: Field): string[] => {
      this.needsElement ||= declaration === null;
      return declaration === null ? ["XmlElement"] : this.valueOf(declaration, owner, fixedValuesDiffer);
    };
    if (!isList) {
      return [...fields.values()].map((field) => ({
        key: field.key,
        isOptional: field.min === 0,
        alternatives: field.max > 1 ? [arrayOf(valuesOf(field), "  ")] : valuesOf(field),
        documentation: field.documentation || (field.declaration?.documentation ?? ""),
      }));
    }
    const items = [...fields.values()].map((field) => {
      const type = [...new Set(valuesOf(field))].join(" | ");
      return field.declaration === null ? type : `{ ${property(field.key)}: ${type} }`;
    });
    return [
      required(
        CHILDREN,
        [arrayOf([...(isMixed ? ["string"] : []), ...items], "  ")],
        "The content, in order.",
      ),
    ];
  }
}
