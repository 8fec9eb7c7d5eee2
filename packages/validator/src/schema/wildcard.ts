import { listOf } from "../report/wording";
import type { Name } from "./names";

export type Processing = "skip" | "lax" | "strict";

/** Any element or attribute of the listed namespaces, or of all others. The empty string is no namespace. */
export class Wildcard {
  readonly kind = "leaf";
  readonly names = ["*"];

  constructor(
    readonly isNegative: boolean,
    readonly uris: readonly string[],
    readonly processing: Processing,
  ) {}

  get label(): string {
    const { isNegative, uris } = this;
    if (!isNegative) return `an element in ${listOf(uris.map((uri) => uri || "no namespace"))}`;
    return uris.length === 0
      ? "any element"
      : `an element in a namespace${uris.length > 1 ? ` other than ${uris.find(Boolean)}` : ""}`;
  }

  allows(uri: string): boolean {
    return this.uris.includes(uri) !== this.isNegative;
  }

  matches({ uri }: Name): boolean {
    return this.allows(uri);
  }

  overlaps(other: Wildcard): boolean {
    const both = this.combine(other, "intersection");
    return both.isNegative || both.uris.length > 0;
  }

  isSubsetOf(other: Wildcard): boolean {
    return this.isNegative
      ? other.isNegative && other.uris.every((uri) => !this.allows(uri))
      : this.uris.every((uri) => other.allows(uri));
  }

  /** Whether it checks what it matches at least as strictly as another. */
  isAsStrictAs(other: Wildcard): boolean {
    const order = ["skip", "lax", "strict"];
    return order.indexOf(this.processing) >= order.indexOf(other.processing);
  }

  /** Whether XML Schema 1.0 has a way to write it. */
  get isExpressible(): boolean {
    return !this.isNegative || this.uris.length === 0 || (this.uris.includes("") && this.uris.length <= 2);
  }

  /** The union or intersection of two wildcards, with this wildcard's `processing`. */
  combine(other: Wildcard, how: "union" | "intersection"): Wildcard {
    const join = (a: boolean, b: boolean): boolean => (how === "union" ? a || b : a && b);
    const isNegative = join(this.isNegative, other.isNegative);
    const uris = [...new Set([...this.uris, ...other.uris])].filter(
      (uri) => join(this.allows(uri), other.allows(uri)) !== isNegative,
    );
    return new Wildcard(isNegative, uris, this.processing);
  }
}
