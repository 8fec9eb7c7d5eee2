import type { Pattern } from "../regex/pattern";
import { listOf, quoted } from "../report/wording";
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

/** A string that is the same for equal values. */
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
  documentation = "";

  /** A type that restricts this one, so far by nothing. */
  derive(): SimpleType {
    return Object.assign(new SimpleType(), this, {
      name: null,
      base: this,
      final: new Set(),
      documentation: "",
    });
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

  /** Parses a text. For an invalid text, returns the name of the facet that it breaks, or "" if it has the wrong form. */
  read(raw: string, scope: Scope): Value | string {
    const value = this.readVariety(normalize(raw, this.whitespace), scope);
    if (typeof value === "string") return value;
    if (this.patterns.length > 0 && this.missedPatterns(raw, value) !== undefined) return "pattern";
    if (this.enumeration?.has(keyOf(value)) === false) return "enumeration";
    for (let i = 0; i < this.bounds.length; i++) {
      const [facet, bound] = this.bounds[i];
      if (!BOUNDS[facet][1](this.primitive?.compare?.(value.data, bound.data) ?? NaN)) return facet;
    }
    return (this.counts && this.brokenCount(this.counts, value.data)) ?? value;
  }

  /**
   * Describes what was expected, for a text that `read` rejects. This is separate from `read`, because most rejections
   * come from trying a union's members and need no message.
   */
  expected(raw: string, scope: Scope): string {
    const { bounds, counts, enumeration, form, item, members, primitive } = this;
    const text = normalize(raw, this.whitespace);
    const value = this.readVariety(text, scope);
    if (typeof value === "string") {
      if (primitive !== null) return (form ?? primitive).expected;
      const wrong = item && text.split(" ").find((word) => typeof item.read(word, scope) === "string");
      if (item !== null) return `a list in which each item is ${item.expected(wrong ?? "", scope)}`;
      return [...new Set(members?.map((member) => member.expected(text, scope)))].slice(0, 5).join("; or ");
    }
    const facet = this.read(raw, scope) as string;
    if (facet === "pattern") {
      return `a match for the pattern ${listOf(this.missedPatterns(raw, value) ?? [], ({ source }) => quoted(source))}`;
    }
    if (facet === "enumeration" && enumeration !== null) {
      return listOf(enumeration.values(), quoted, enumeration.size);
    }
    const bound = bounds.find(([kind]) => kind === facet);
    if (bound !== undefined) return `${BOUNDS[bound[0]][0]} ${bound[1].text}`;
    const count = facet as CountFacet;
    const limit = `${count === "length" ? "" : count === "minLength" ? "at least " : "at most "}${counts?.[count]}`;
    const plain =
      item !== null ? "items" : primitive?.name.endsWith("Binary") === true ? "bytes" : "characters";
    const unit =
      count === "totalDigits" ? "digits" : count === "fractionDigits" ? "digits after the point" : plain;
    return `${limit} ${counts?.[count] === 1 ? unit.replace(/s\b/, "") : unit}; it has ${this.measure(count, value.data)}`;
  }

  private missedPatterns(raw: string, { type }: Value): readonly Pattern[] | undefined {
    const text = normalize(raw, type.whitespace);
    return this.patterns.find((patterns) => !patterns.some((pattern) => pattern.test(text)));
  }

  private readVariety(text: string, scope: Scope): Value | string {
    const { form, item, members, primitive } = this;
    if (primitive !== null) {
      const data = form === null || form.test(text) ? primitive.parse(text, scope) : undefined;
      return data === undefined ? "" : { type: this, data };
    }
    if (item !== null) {
      const items = text === "" ? [] : text.split(" ").map((word) => item.read(word, scope));
      return items.find((each) => typeof each === "string") ?? { type: this, data: items };
    }
    if (members === null) return { type: this, data: text };
    for (const member of members) {
      const value = member.read(text, scope);
      if (typeof value !== "string") return value;
    }
    return "";
  }

  /** What a facet counts in a value; null if it always holds. */
  private measure(facet: CountFacet, data: unknown): number | null {
    if (facet === "fractionDigits") return (data as Decimal).fraction.length;
    if (facet === "totalDigits") return (data as Decimal).whole.length + (data as Decimal).fraction.length;
    return this.item === null ? (this.primitive?.length?.(data) ?? null) : (data as Value[]).length;
  }

  private brokenCount(counts: Partial<Record<CountFacet, number>>, data: unknown): CountFacet | null {
    const {
      length,
      minLength = 0,
      maxLength = Infinity,
      totalDigits = Infinity,
      fractionDigits = Infinity,
    } = counts;
    if (this.primitive?.name === "decimal") {
      if (Number(this.measure("fractionDigits", data)) > fractionDigits) return "fractionDigits";
      return Number(this.measure("totalDigits", data)) > totalDigits ? "totalDigits" : null;
    }
    const size = this.measure("length", data);
    if (size === null) return null;
    return size !== (length ?? size)
      ? "length"
      : size < minLength
        ? "minLength"
        : size > maxLength
          ? "maxLength"
          : null;
  }
}
