import { byCodePoints, checkOptions, STRINGS } from "@xmlpipe/core";
import {
  ANY_TYPE,
  builtIn,
  componentsOf,
  declarationAt,
  isRootPath,
  usualRoots,
  type ElementDeclaration,
  isDerived,
  type Name,
  type Schema,
  type SimpleType,
  type Type,
  XSD,
} from "@xmlpipe/validator";
import { byKeys, Globals } from "./keys";
import { CHILDREN, type Field, NIL, Shape, TEXT, TYPE } from "./shape";
import { arrayOf, comment, Identifiers, literal, property, union } from "./syntax";
import { kindOf, readValue } from "./values";

/** Which types to write. */
export interface TypesOptions {
  /**
   * The roots, each as `name`, as `{uri}name`, or as a path of names such as `invoice/line`. Default: the global
   * elements of the namespaces of the files that were given.
   */
  readonly roots?: readonly string[];
}

const LONGEST_ENUMERATION = 100;
const NO_PREFIXES = { resolve: (): string => "" };
const HEADER =
  "// Written by xmlpipe for an XML Schema. Do not edit it; write it again when the schema changes.\n";

function hasNarrowRange({ bounds, counts }: SimpleType): boolean {
  const isNarrow = bounds.length === 2 && bounds.every(([, { text }]) => Math.abs(Number(text)) <= 2 ** 32);
  return isNarrow || (counts?.totalDigits ?? Infinity) <= 9;
}

/** Generates the TypeScript source for the types that some roots reach. */
class SourceGenerator {
  private readonly identifiers = new Identifiers();
  private readonly names = new Map<Type, string>();
  /** The types to declare. Declaring one may add more to the set. */
  private readonly reached = new Set<Type>();
  /** Caches the results of `derivedUnionOf`. */
  private readonly derivedUnions = new Map<Type, string | null>();
  private readonly declarations = new Map<string, string>();
  private needsElement = false;

  constructor(private readonly globals: Globals) {
    // All named types get their names first, so that those do not depend on the roots.
    for (const type of globals.types.values()) {
      const { uri, localName } = type.name as Name;
      if (uri !== XSD) {
        this.names.set(type, this.identifiers.take(localName, globals.schema.prefixes.get(uri) ?? ""));
      }
    }
  }

  write(roots: readonly string[] | undefined): string {
    const { elements, schema } = this.globals;
    const names = roots?.filter((root) => !isRootPath(root));
    const paths = new Set(roots?.filter(isRootPath));
    const globals = new Set(names?.map((name) => declarationAt(schema, name)) ?? usualRoots(schema));
    const keyed = [
      ...byKeys(
        [...elements.values()].filter((each) => globals.has(each)),
        ({ name }) => name,
      ),
      ...[...paths].map((path) => [path, declarationAt(schema, path)] as const),
    ];
    const members = keyed.map(([key, root]) =>
      member(key, false, union(this.valueOf(root, ""), "  "), root.documentation),
    );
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
    if (!names.has(type) && isPlain && text !== null) {
      return text === type ? this.simple(text) : this.alternativesFor(text);
    }
    const name = names.get(type) ?? this.identifiers.take(type.name?.localName ?? element, owner);
    names.set(type, name);
    this.reached.add(type);
    return [name];
  }

  private simple(type: SimpleType): string[] {
    const { base, enumeration, item, members } = type;
    if (item !== null) return [arrayOf(this.alternativesFor(item), "  ")];
    if (members !== null) return members.flatMap((each) => this.alternativesFor(each));
    const kind = kindOf(type);
    // Only these types can have literal types. Other values have several spellings, such as 1.5 and 1.50.
    const isExact =
      kind === "integer" || kind === "float" || /^(string|anyURI)$/.test(type.primitive?.name ?? "");
    if (enumeration !== null && enumeration.size <= LONGEST_ENUMERATION && isExact) {
      if (base?.enumeration === enumeration && base.whitespace === type.whitespace) {
        return this.alternativesFor(base);
      }
      const values = [...enumeration.values()].map((text) => readValue(type, text, NO_PREFIXES));
      if (kind === "text") return (values as string[]).map(literal);
      if (kind === "integer" && values.every((value) => typeof value === "number")) return values.map(String);
    }
    if (kind === "integer") return hasNarrowRange(type) ? ["number"] : ["number", "string"];
    return [kind === "boolean" ? kind : kind === "float" ? "number" : "string"];
  }

  /** The alternatives for an element's value. */
  private valueOf({ isNillable, name, type }: ElementDeclaration, owner: string): string[] {
    const derivedUnion = this.derivedUnionOf(type);
    const own = derivedUnion === null ? this.alternativesFor(type, name.localName, owner) : [derivedUnion];
    const hasAttributes =
      derivedUnion !== null || Shape.of(type).attributes.size > 0 || Shape.of(type).otherAttributes !== null;
    const nil = hasAttributes
      ? ["null", `{ "${NIL}": true; [attribute: \`@\${string}\`]: unknown }`]
      : ["null"];
    return isNillable ? [...own, ...nil] : own;
  }

  /**
   * Declares `NameOrDerived`, the union of a type and the types that `xsi:type` may put in its place, and returns that
   * name. Returns null if the type needs no such union.
   */
  private derivedUnionOf(base: Type): string | null {
    const isOpen = base === ANY_TYPE || base === builtIn("anySimpleType");
    if (base.name === null || (base.kind === "simple" && !isOpen)) return null;
    if (this.derivedUnions.has(base)) return this.derivedUnions.get(base) ?? null;
    const isConcrete = (type: Type): boolean => type.kind === "simple" || !type.isAbstract;
    const derived = [...(isOpen ? [] : this.globals.types)].filter(
      ([, type]) => type !== base && isConcrete(type) && isDerived(type, base),
    );
    const own = this.names.get(base) ?? base.name.localName;
    const name = isOpen || derived.length > 0 ? this.identifiers.take(`${own}OrDerived`, "") : null;
    this.derivedUnions.set(base, name);
    if (name === null) return null;
    const isPlain = (type: Type): boolean => Shape.of(type).isPlain;
    const alternatives = [
      ...(isConcrete(base) ? this.alternativesFor(base) : []).map((each) =>
        isPlain(base) ? each : `(${each} & { "${TYPE}"?: undefined })`,
      ),
      ...derived.map(([key, type]) =>
        isPlain(type)
          ? `{ "${TYPE}": ${literal(key)}; "${TEXT}": ${this.alternativesFor(type).join(" | ")} }`
          : `(${this.alternativesFor(type).join(" | ")} & { "${TYPE}": ${literal(key)} })`,
      ),
      ...(isOpen ? [`{ "${TYPE}": string; [key: string]: unknown }`] : []),
    ];
    const docComment = comment(`${own}, or a type that is derived from it and named by xsi:type.`, "");
    this.declarations.set(name, `${docComment}export type ${name} = ${union(alternatives, "")};\n`);
    return name;
  }

  private declare(type: Type): void {
    const name = this.names.get(type) as string;
    const shape = Shape.of(type);
    const { isPlain, text } = shape;
    const origin =
      type.name === null ? "The type of an element of this name" : `The type ${type.name.localName}`;
    const docComment = comment(
      type.documentation.trim() || `${origin}${type.name?.uri ? ` of ${type.name.uri}` : ""}.`,
      "",
    );
    const body =
      isPlain && text !== null
        ? `type ${name} = ${union(text === type ? this.simple(text) : this.alternativesFor(text), "")};`
        : `interface ${name} {\n${[...this.attributesOf(shape), ...this.contentOf(shape, name)].join("")}}`;
    this.declarations.set(name, `${docComment}export ${body}\n`);
  }

  private attributesOf({ attributes, otherAttributes }: Shape): string[] {
    const members = [...attributes].map(([key, { documentation, isRequired, type, value }]) => {
      const preset =
        value === null ? "" : `\n\n${value.isFixed ? "Fixed as" : "Default:"} ${literal(value.text)}.`;
      return member(key, !isRequired, union(this.alternativesFor(type), "  "), documentation + preset);
    });
    if (otherAttributes === null) return members;
    const type = [...attributes.keys()].some((key) => key.startsWith("@{")) ? "unknown" : "string";
    return [
      ...members,
      `  /** Other attributes, as \`@{uri}name\`. */\n  [attribute: \`@{\${string}\`]: ${type};\n`,
    ];
  }

  private contentOf({ fields, isList, isMixed, text }: Shape, owner: string): string[] {
    if (text !== null) return [member(TEXT, false, union(this.alternativesFor(text), "  "), "")];
    const valuesOf = ({ declaration }: Field): string[] => {
      this.needsElement ||= declaration === null;
      return declaration === null ? ["XmlElement"] : this.valueOf(declaration, owner);
    };
    if (!isList) {
      return [...fields.values()].map((field) => {
        const type = (field.max > 1 ? arrayOf : union)(valuesOf(field), "  ");
        return member(
          field.key,
          field.min === 0,
          type,
          field.documentation || (field.declaration?.documentation ?? ""),
        );
      });
    }
    const items = [...fields.values()].map((field) => {
      const type = [...new Set(valuesOf(field))].join(" | ");
      return field.declaration === null ? type : `{ ${property(field.key)}: ${type} }`;
    });
    return [
      member(
        CHILDREN,
        false,
        arrayOf([...(isMixed ? ["string"] : []), ...items], "  "),
        "The content, in order.",
      ),
    ];
  }
}

const member = (key: string, isOptional: boolean, type: string, documentation: string): string =>
  `${comment(documentation, "  ")}  ${property(key)}${isOptional ? "?" : ""}: ${type};\n`;

/**
 * Returns TypeScript source with a type for each schema type that the roots reach, and `interface Roots`, which maps
 * each root's name to its type. The types describe the values of `readTyped` and `writeTyped`. The source imports
 * nothing at run time.
 */
export function typesOf(schema: Schema, options: TypesOptions = {}): string {
  const globals = Globals.of(componentsOf(schema));
  checkOptions(options, { roots: STRINGS });
  return new SourceGenerator(globals).write(options.roots ?? undefined);
}
