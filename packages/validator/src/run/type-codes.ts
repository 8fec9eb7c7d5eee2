import type { NamePool, TypeFacts } from "@xmlpipe/receiver";
import { mayRepeat } from "../compile/ranges";
import type { Components } from "../compile/schema";
import { XSD } from "../datatypes/built-in";
import { type Decimal, exactNumber } from "../datatypes/decimal";
import { parseXsdFloat } from "../datatypes/primitives";
import { normalize } from "../datatypes/simple-type";
import { textTypeOf, type Type } from "../schema/components";

const ANONYMOUS = "urn:xmlpipe:anonymous-type";
const NO_PREFIXES = { resolve: (): string => "" };

/** Holds the current schema, which an `xsi:schemaLocation` hint may replace during the run. */
interface Owner {
  readonly schema: Components;
}

function typeFactsOf(type: Type, { schema }: Owner): TypeFacts {
  const simple = textTypeOf(type);
  return {
    type,
    schema,
    hasNoText: type.kind === "complex" && simple === null && !type.isMixed,
    convert(raw) {
      const value = simple === null || simple.takesAnyText ? "" : simple.read(raw, NO_PREFIXES);
      const text = normalize(
        raw,
        (typeof value === "string" ? simple : value.type)?.whitespace ?? "preserve",
      );
      if (typeof value === "string") return text;
      if (typeof value.data === "boolean") return value.data;
      if (typeof value.data === "number") return parseXsdFloat(text);
      return (
        (value.type.primitive?.name === "decimal" ? exactNumber(value.data as Decimal) : undefined) ?? text
      );
    },
    repeats: (uri, localName) => mayRepeat(type, schema.names.find(uri, localName)),
  };
}

/** Allocates a code for each type, and records in `facts` what the code means for later stages. */
export class TypeCodes {
  private readonly codes = new Map<Type, number>();
  private readonly own = new Set<number>();

  constructor(
    private readonly pool: NamePool,
    private readonly facts: Map<number, TypeFacts>,
    private readonly owner: Owner,
  ) {}

  of(type: Type): number {
    return this.codes.get(type) ?? this.allocate(type);
  }

  private allocate(type: Type): number {
    const { uri, localName } = type.name ?? { uri: ANONYMOUS, localName: `type${this.facts.size}` };
    const { facts, pool } = this;
    let code = pool.getFingerprint(pool.allocate(uri === XSD ? "xs" : "", uri, localName));
    // Another schema's type may have this name. Under another prefix, the name has another code.
    if ((facts.get(code)?.type ?? type) !== type && !this.own.has(code)) {
      code = pool.allocate(`type${facts.size}`, uri, localName);
    }
    this.own.add(code);
    this.codes.set(type, code);
    facts.set(code, typeFactsOf(type, this.owner));
    return code;
  }
}
