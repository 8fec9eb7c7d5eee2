import { listOf, quoted } from "@xmlpipe/grammar";
import type { Pattern } from "../regex/pattern";
import type { Decimal } from "./decimal";
import type { Primitive, Scope } from "./primitives";

/** A value of an atomic type, or with a list type its items. */
export interface Value {
  readonly type: SimpleType;
  readonly data: unknown;
}

/** A bound, with its text for messages. */
export interface Bound {
  readonly text: string;
  readonly data: unknown;
}

export type Whitespace = "preserve" | "replace" | "collapse";
export type CountFacet = "length" | "minLength" | "maxLength" | "totalDigits" | "fractionDigits";
export type BoundFacet = "minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive";

/** For each kind of bound: its words, and the orders of a value to it that are allowed. */
export const BOUNDS: Record<BoundFacet, [words: string, allows: (order: number) => boolean]> = {
  minInclusive: ["at least", (order: number): boolean => order >= 0],
  minExclusive: ["more than", (order: number): boolean => order > 0],
  maxInclusive: ["at most", (order: number): boolean => order <= 0],
  maxExclusive: ["less than", (order: number): boolean => order < 0],
};

/** The same for values that are equal. */
export function keyOf({ type, data }: Value): string {
  const { item, primitive } = type;
  if (item !== null) return `\x01${(data as Value[]).map(keyOf).join("\x01")}`;
  // Text is its own key, which is the usual case. No text has these control characters.
  return primitive === null || primitive.name === "string"
    ? (data as string)
    : `\0${primitive.name} ${primitive.key(data)}`;
}

const IRREGULAR_SPACE = /[\t\n\r]|^ | (?: |$)/;

/** Text with its white space treated as a type says. */
export function normalize(text: string, whitespace: Whitespace): string {
  if (whitespace === "preserve" || !IRREGULAR_SPACE.test(text)) return text;
  return whitespace === "replace"
    ? text.replace(/[\t\n\r]/g, " ")
    : text.replace(/[ \t\n\r]+/g, " ").replace(/^ | $/g, "");
}

/** A simple type, with all the facets that it has inherited. */
export class SimpleType {
  readonly kind = "simple";
  readonly method = "restriction";
  /** Null if it is anonymous. */
  name: { readonly uri: string; readonly localName: string } | null = null;
  /** Null for `anySimpleType`. */
  base: SimpleType | null = null;
  final: ReadonlySet<string> = new Set();
  // An atomic type has a primitive, a list an item type, a union members, and anySimpleType none of them.
  primitive: Primitive | null = null;
  item: SimpleType | null = null;
  members: readonly SimpleType[] | null = null;
  /** What else a value means in its document. */
  role: "ID" | "IDREF" | "ENTITY" | "NOTATION" | null = null;
  /** The form that a built-in type such as `integer` narrows its primitive's to. */
  form: { test(text: string): boolean; readonly expected: string } | null = null;
  whitespace: Whitespace = "preserve";
  /** A value must match one pattern of each list. */
  patterns: readonly (readonly Pattern[])[] = [];
  /** From key to text. */
  enumeration: ReadonlyMap<string, string> | null = null;
  counts: Partial<Record<CountFacet, number>> | null = null;
  bounds: readonly (readonly [BoundFacet, Bound])[] = [];
  fixed: ReadonlySet<string> = new Set();

  /** A type that restricts this one, so far by nothing. */
  derive(): SimpleType {
    return Object.assign(new SimpleType(), this, { name: null, base: this, final: new Set() });
  }

  /** Whether every text is a value, so that none need be looked at. */
  get takesAnyText(): boolean {
    if (this.primitive === null) return this.item === null && this.members === null;
    return (
      this.primitive.name === "string" &&
      this.form === null &&
      this.patterns.length === 0 &&
      this.enumeration === null &&
      this.counts === null
    );
  }

  /** The value of a text, or else what was expected in its place. */
  read(raw: string, scope: Scope): Value | string {
    const value = this.readVariety(normalize(raw, this.whitespace), scope);
    if (typeof value === "string") return value;
    const fault = this.patterns.length > 0 ? this.patternFault(normalize(raw, value.type.whitespace)) : null;
    if (fault !== null) return fault;
    if (this.enumeration?.has(keyOf(value)) === false) {
      return listOf([...this.enumeration.values()].map(quoted));
    }
    for (let i = 0; i < this.bounds.length; i++) {
      const [facet, bound] = this.bounds[i];
      const [words, allows] = BOUNDS[facet];
      if (!allows(this.primitive?.compare?.(value.data, bound.data) ?? NaN)) return `${words} ${bound.text}`;
    }
    return (this.counts && this.countFault(this.counts, value.data)) ?? value;
  }

  private patternFault(text: string): string | null {
    const missed = this.patterns.find((patterns) => !patterns.some((pattern) => pattern.test(text)));
    return missed === undefined
      ? null
      : `a match for the pattern ${listOf(missed.map(({ source }) => quoted(source)))}`;
  }

  private readVariety(text: string, scope: Scope): Value | string {
    const { form, item, members, primitive } = this;
    if (primitive !== null) {
      const data = form === null || form.test(text) ? primitive.parse(text, scope) : undefined;
      return data === undefined ? (form ?? primitive).expected : { type: this, data };
    }
    if (item !== null) {
      const items = text === "" ? [] : text.split(" ").map((word) => item.read(word, scope));
      const fault = items.find((each) => typeof each === "string");
      return fault === undefined ? { type: this, data: items } : `a list in which each item is ${fault}`;
    }
    if (members === null) return { type: this, data: text };
    const faults = new Set<string>();
    for (const member of members) {
      const value = member.read(text, scope);
      if (typeof value !== "string") return value;
      faults.add(value);
    }
    return [...faults].slice(0, 5).join("; or ");
  }

  private countFault(
    {
      length,
      minLength = 0,
      maxLength = Infinity,
      totalDigits = Infinity,
      fractionDigits = Infinity,
    }: Partial<Record<CountFacet, number>>,
    data: unknown,
  ): string | null {
    const { item, primitive } = this;
    if (primitive?.name === "decimal") {
      const { whole, fraction } = data as Decimal;
      if (fraction.length > fractionDigits) return `at most ${fractionDigits} digits after the point`;
      return whole.length + fraction.length > totalDigits ? `at most ${totalDigits} digits` : null;
    }
    const size = item === null ? (primitive?.length?.(data) ?? null) : (data as Value[]).length;
    if (size === null) return null;
    const unit =
      item !== null ? "items" : primitive?.name.endsWith("Binary") === true ? "bytes" : "characters";
    if (size !== (length ?? size)) return `${length} ${unit}`;
    return size < minLength
      ? `at least ${minLength} ${unit}`
      : size > maxLength
        ? `at most ${maxLength} ${unit}`
        : null;
  }
}
