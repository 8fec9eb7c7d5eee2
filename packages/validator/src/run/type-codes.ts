import type { NamePool, PipelineConfiguration } from "@xmlpipe/receiver";
import { INTERNAL, type TypeFacts } from "@xmlpipe/receiver/internal";
import { mayRepeat } from "../compile/ranges";
import { XSD } from "../datatypes/built-in";
import { type Decimal, exactNumber } from "../datatypes/decimal";
import { textTypeOf, type Type } from "../schema/components";
import type { Name } from "../schema/names";

const ANONYMOUS = "urn:xmlpipe:anonymous-type";
const NO_PREFIXES = { resolve: (): string => "" };

function factsOf(type: Type, find: (uri: string, localName: string) => Name): TypeFacts {
  const simple = textTypeOf(type);
  return {
    type,
    convert(text) {
      const value = simple === null || simple.takesAnyText ? "" : simple.read(text, NO_PREFIXES);
      if (typeof value === "string") return text;
      if (typeof value.data === "number" || typeof value.data === "boolean") return value.data;
      return (
        (value.type.primitive?.name === "decimal" ? exactNumber(value.data as Decimal) : undefined) ?? text
      );
    },
    repeats: (uri, localName) => mayRepeat(type, find(uri, localName)),
  };
}

/** Gives each type its code in one run, and tells the stages behind what the code stands for. */
export class TypeCodes {
  private readonly codes = new Map<Type, number>();
  private readonly own = new Set<number>();
  private readonly facts: Map<number, TypeFacts>;
  private readonly pool: NamePool;

  constructor(
    pipe: PipelineConfiguration,
    private readonly find: (uri: string, localName: string) => Name,
  ) {
    this.facts = pipe[INTERNAL].types ??= new Map<number, TypeFacts>();
    this.pool = pipe.getNamePool();
  }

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
    facts.set(code, factsOf(type, this.find));
    return code;
  }
}
