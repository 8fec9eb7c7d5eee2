// The TypeScript types for simple values. They must agree with what `values.ts` reads.
import type { Scope, SimpleType } from "@xmlpipe/validator";
import { arrayOf, literal } from "./syntax";
import { kindOf, readValue } from "./values";

const LONGEST_ENUMERATION = 100;
const NO_PREFIXES = { resolve: (): string => "" };

function hasNarrowRange({ bounds, counts }: SimpleType): boolean {
  const isNarrow = bounds.length === 2 && bounds.every(([, { text }]) => Math.abs(Number(text)) <= 2 ** 32);
  return isNarrow || (counts?.totalDigits ?? Infinity) <= 9;
}

/** The members of the union for a simple type's values. `refer` gives those for a type that this one builds on. */
export function simpleAlternatives(type: SimpleType, refer: (other: SimpleType) => string[]): string[] {
  const { base, enumeration, item, members } = type;
  if (item !== null) return [arrayOf(refer(item), "  ")];
  if (members !== null) return members.flatMap((each) => refer(each));
  const kind = kindOf(type);
  // Only these types can have literal types. Other values have several spellings, such as 1.5 and 1.50.
  const hasLiterals =
    kind === "integer" || kind === "float" || /^(string|anyURI)$/.test(type.primitive?.name ?? "");
  if (enumeration !== null && enumeration.size <= LONGEST_ENUMERATION && hasLiterals) {
    if (base?.enumeration === enumeration && base.whitespace === type.whitespace) return refer(base);
    const values = [...enumeration.values()].map((text) => readValue(type, text, NO_PREFIXES));
    if (kind === "text") return (values as string[]).map(literal);
    if (kind === "integer" && values.every((value) => typeof value === "number")) return values.map(String);
  }
  if (kind === "integer") return hasNarrowRange(type) ? ["number"] : ["number", "string"];
  return [kind === "boolean" ? kind : kind === "float" ? "number" : "string"];
}

function literalType(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literalType).join(", ")}]`;
  if (typeof value === "string") return literal(value);
  return typeof value === "number" && !Number.isFinite(value) ? "number" : String(value);
}

/** The literal type for a fixed value. */
export const fixedType = (
  type: SimpleType,
  fixed: { readonly text: string; readonly scope: Scope },
): string => literalType(readValue(type, fixed.text, fixed.scope));
