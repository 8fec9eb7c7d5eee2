import type { EntityResolver, EntityResolver2 } from "@xmlpipe/proxy";

/** What a resolver answers. */
export type Resolved = ReturnType<Required<EntityResolver>["resolveEntity"]>;

/** What is known of an entity that a resolver is asked for. */
export interface Question {
  readonly name: string;
  readonly publicId: string | null;
  /** Resolved against `base`. */
  readonly systemId: string;
  readonly written: string;
  readonly base: string | null;
}

/** Calls the `resolveEntity` that a resolver has. JavaScript has no overloads, so its number of parameters tells which. */
export function ask(resolver: EntityResolver | null, question: Question): Resolved {
  const { name, publicId, systemId, written, base } = question;
  const count = resolver?.resolveEntity?.length ?? 2;
  const isExtended = count > 2 || (count < 2 && "getExternalSubset" in (resolver ?? {}));
  const answer = isExtended
    ? (resolver as EntityResolver2).resolveEntity?.(name, publicId, base, written)
    : resolver?.resolveEntity?.(publicId, systemId);
  return answer ?? null;
}

/** The question for a caller that knows only what a plain resolver is told. */
export const plainQuestion = (publicId: string | null, systemId: string): Question => ({
  name: "",
  publicId,
  systemId,
  written: systemId,
  base: null,
});
