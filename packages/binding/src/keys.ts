// Keys are local names. Where two names share one, the first keeps it, and the others are spelt `{uri}name`.
import {
  ANY_TYPE,
  BUILT_IN,
  type Components,
  type ElementDeclaration,
  givenFirst,
  type Name,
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
    this.elements = byKeys(givenFirst(schema, schema.elements), ({ name }) => name);
    this.types = byKeys(
      [...givenFirst(schema, schema.types), ...BUILT_IN.values(), ANY_TYPE],
      ({ name }) => name as Name,
    );
    this.typeKeys = new Map([...this.types].map(([key, type]) => [type, key]));
  }

  /** The type for a key. `{uri}name` is accepted even if the key is just `name`. */
  type(key: string): Type | undefined {
    const type = this.types.get(key) ?? this.types.get(key.replace(/^\{.*\}/, ""));
    return type && (this.types.has(key) || fullKey(type.name as Name) === key) ? type : undefined;
  }
}
