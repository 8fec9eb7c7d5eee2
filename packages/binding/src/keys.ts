// Keys are local names. Where two names share one, the first keeps it, and the others are spelt `{uri}name`.
import { shorten, XmlError } from "@xmlpipe/core";
import {
  ANY_TYPE,
  BUILT_IN,
  type Components,
  type ElementDeclaration,
  listOf,
  type Name,
  rootName,
  type Type,
} from "@xmlpipe/validator";

export const fullKey = ({ uri, localName }: Name): string => `{${uri}}${localName}`;

/** Maps each thing from its key, in the given order. */
export function byKeys<T>(things: Iterable<T>, nameOf: (thing: T) => Name): Map<string, T> {
  const keyed = new Map<string, T>();
  for (const thing of things) {
    const name = nameOf(thing);
    keyed.set(keyed.has(name.localName) ? fullKey(name) : name.localName, thing);
  }
  return keyed;
}

const globalsBySchema = new WeakMap<Components, Globals>();

/** The keys of a schema's global elements and types. */
export class Globals {
  readonly elements: ReadonlyMap<string, ElementDeclaration>;
  /** Includes the built-in types. */
  readonly types: ReadonlyMap<string, Type>;
  readonly typeKeys: ReadonlyMap<Type, string>;

  static of(schema: Components): Globals {
    const globals = globalsBySchema.get(schema) ?? new Globals(schema);
    globalsBySchema.set(schema, globals);
    return globals;
  }

  private constructor(readonly schema: Components) {
    const givenFirst = <T>(things: ReadonlyMap<Name, T>): T[] =>
      [true, false].flatMap((isGiven) =>
        [...things].flatMap(([{ uri }, thing]) =>
          schema.givenNamespaces.has(uri) === isGiven ? [thing] : [],
        ),
      );
    this.elements = byKeys(givenFirst(schema.elements), ({ name }) => name);
    this.types = byKeys(
      [...givenFirst(schema.types), ...BUILT_IN.values(), ANY_TYPE],
      ({ name }) => name as Name,
    );
    this.typeKeys = new Map([...this.types].map(([key, type]) => [type, key]));
  }

  /**
   * The default roots: the global elements that are not abstract, in the namespaces of the schema files that the user
   * gave. If those namespaces have none, the ones of all namespaces.
   */
  get roots(): ElementDeclaration[] {
    const all = [...this.elements.values()].filter(({ isAbstract }) => !isAbstract);
    const given = all.filter(({ name }) => this.schema.givenNamespaces.has(name.uri));
    return given.length > 0 ? given : all;
  }

  /** The element that a user has named as `name` or `{uri}name`. */
  root(text: string): ElementDeclaration {
    const { uri, localName } = rootName(text);
    const { elements, names } = this.schema;
    const found = uri === null ? this.elements.get(localName) : elements.get(names.find(uri, localName));
    if (found !== undefined) return found;
    const roots = listOf(this.roots, ({ name }) => name.localName) || "none";
    throw new XmlError("bad-option", `the schema declares no root ${shorten(text)}; it has ${roots}`);
  }

  /** The type for a key. `{uri}name` is accepted even if the key is just `name`. */
  type(key: string): Type | undefined {
    const type = this.types.get(key) ?? this.types.get(key.replace(/^\{.*\}/, ""));
    return type && (this.types.has(key) || fullKey(type.name as Name) === key) ? type : undefined;
  }
}
