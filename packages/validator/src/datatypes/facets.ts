import { PatternError } from "../regex/parser";
import { Pattern } from "../regex/pattern";
import { quoted } from "../report/wording";
import type { Scope } from "./primitives";
import {
  type Bound,
  type BoundFacet,
  BOUNDS,
  type CountFacet,
  keyOf,
  normalize,
  type SimpleType,
  type Whitespace,
} from "./simple-type";

/** A facet as a schema writes it. */
export interface Facet {
  readonly name: string;
  readonly value: string;
  readonly isFixed: boolean;
  readonly place: Scope & { fail(reason: string): never };
}

const STRICTNESS = ["preserve", "replace", "collapse"];

function applies(name: string, { item, members, primitive }: SimpleType): boolean {
  if (name === "pattern") return true;
  if (name === "enumeration") return primitive?.name !== "boolean";
  if (name === "whiteSpace") return members === null;
  if (name.endsWith("Digits")) return primitive?.name === "decimal";
  return name in BOUNDS ? primitive?.compare !== undefined : item !== null || primitive?.length !== undefined;
}

/** A type that restricts another by facets. It fails for those that do not fit the base or each other. */
export function restrict(base: SimpleType, facets: readonly Facet[]): SimpleType {
  const type = base.derive();
  const patterns = [];
  const enumeration = new Map<string, string>();
  const given = new Set<string>();
  for (const facet of facets) {
    const { name, value, place } = facet;
    if (!applies(name, base)) place.fail(`${name} does not apply to this kind of type`);
    if (name === "pattern") patterns.push(patternOf(facet));
    else if (name === "enumeration") {
      const read = base.read(value, place);
      if (typeof read === "string") {
        return place.fail(
          `found the enumeration ${quoted(value)}, but the base type expects ${base.expected(value, place)}`,
        );
      }
      enumeration.set(keyOf(read), value);
    } else {
      const slot = name in BOUNDS ? name.slice(0, 3) : name;
      if (given.has(slot)) place.fail(`the restriction has ${name} twice, or in both its forms`);
      given.add(slot);
      const isSame =
        name === "whiteSpace"
          ? setWhitespace(type, facet)
          : name in BOUNDS
            ? setBound(type, base, facet)
            : setCount(type, facet);
      if (!isSame && base.fixed.has(name)) place.fail(`the base type has fixed its ${name}`);
      if (facet.isFixed) type.fixed = new Set([...type.fixed, name]);
    }
  }
  if (patterns.length > 0) type.patterns = [...base.patterns, patterns];
  if (enumeration.size > 0) type.enumeration = enumeration;
  const fault = contradiction(type, base);
  return fault === null ? type : facets[facets.length - 1].place.fail(fault);
}

function patternOf({ value, place }: Facet): Pattern {
  try {
    return new Pattern(value);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    return place.fail(`the pattern ${quoted(value)} cannot be used: ${error.message}`);
  }
}

// Each of these returns whether the value is the one that the type had.

function setWhitespace(type: SimpleType, { value, place }: Facet): boolean {
  const before = type.whitespace;
  type.whitespace = normalize(value, "collapse") as Whitespace;
  if (STRICTNESS.indexOf(type.whitespace) < STRICTNESS.indexOf(before)) {
    place.fail(
      `found the whiteSpace ${quoted(value)}, but expected ${STRICTNESS.slice(STRICTNESS.indexOf(before)).join(" or ")}`,
    );
  }
  return type.whitespace === before;
}

function setCount(type: SimpleType, { name, value, place }: Facet): boolean {
  const text = normalize(value, "collapse");
  const count = Number(text);
  const least = name === "totalDigits" ? 1 : 0;
  if (!/^[+-]?\d+$/.test(text) || count < least) {
    place.fail(`found the ${name} ${quoted(value)}, but expected a whole number from ${least}`);
  }
  const before = type.counts?.[name as CountFacet];
  if (
    before !== undefined &&
    (name === "length" ? count !== before : name === "minLength" ? count < before : count > before)
  ) {
    place.fail(`the ${name} ${count} allows what the base type's, ${before}, does not`);
  }
  type.counts = { ...type.counts, [name]: count };
  return count === before;
}

function setBound(type: SimpleType, base: SimpleType, { name, value, place }: Facet): boolean {
  const facet = name as BoundFacet;
  const text = normalize(value, "collapse");
  const unbounded = Object.assign(base.derive(), { bounds: [] });
  const read = unbounded.read(text, place);
  if (typeof read === "string") {
    return place.fail(
      `found the ${name} ${quoted(value)}, but the base type expects ${unbounded.expected(text, place)}`,
    );
  }
  const orderTo = (other: Bound): number => base.primitive?.compare?.(read.data, other.data) ?? NaN;
  for (const [kind, other] of base.bounds) {
    const [words, allows] = BOUNDS[kind];
    const order = orderTo(other);
    // An exclusive bound may repeat the base's on its own side, but leaves nothing at the bound on the other.
    const fits =
      order === 0 && name.endsWith("Exclusive") ? kind.startsWith(name.slice(0, 3)) : allows(order);
    if (!fits) place.fail(`found the ${name} ${text}, but the base type expects ${words} ${other.text}`);
  }
  type.bounds = [
    ...type.bounds.filter(([kind]) => !kind.startsWith(name.slice(0, 3))),
    [facet, { text, data: read.data }],
  ];
  return base.bounds.some(([kind, other]) => kind === facet && orderTo(other) === 0);
}

function contradiction(type: SimpleType, base: SimpleType): string | null {
  const { length, minLength, maxLength, totalDigits = Infinity, fractionDigits = 0 } = type.counts ?? {};
  if ((minLength ?? 0) > (maxLength ?? Infinity)) return "the minLength is above the maxLength";
  if (fractionDigits > totalDigits) return "the fractionDigits are more than the totalDigits";
  if (length !== undefined) {
    if ((minLength ?? 0) > length || (maxLength ?? Infinity) < length) {
      return "the length is outside the minLength and maxLength";
    }
    if (minLength !== base.counts?.minLength || maxLength !== base.counts?.maxLength) {
      return "a type with a length may not also set minLength or maxLength";
    }
  }
  const [low, high] = ["min", "max"].map((side) => type.bounds.find(([kind]) => kind.startsWith(side)));
  if (low === undefined || high === undefined) return null;
  const order = type.primitive?.compare?.(low[1].data, high[1].data) ?? NaN;
  return order > 0 || (order === 0 && low[0].slice(3) !== high[0].slice(3))
    ? `the ${low[0]} and the ${high[0]} leave no value`
    : null;
}
