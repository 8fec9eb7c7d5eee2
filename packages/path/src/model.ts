import { BOOLEAN, FUNCTION, type OptionKinds, STRING_RECORD } from "@xmlpipe/errors";

/** How to read a path. */
export interface PathOptions {
  /** The URI for each prefix in the path. A prefix that is not here is looked up in the document. */
  readonly prefixes?: Readonly<Record<string, string>>;
  /** With true, a plain name matches only elements that are written without a prefix. Default: false. */
  readonly exactNames?: boolean;
  /** Told when a step of a stream's path first matches in a namespace, so that a tool can point out a mistaken path. */
  readonly onStep?: (match: StepMatch) => void;
}

/** A step of a path has matched. */
export interface StepMatch {
  /** Which side of the `|` it is on, from 0. */
  readonly branch: number;
  /** Whether it is the last step there, so that the path has selected something. */
  readonly last: boolean;
  /** The step's name if that is plain, and so matches in any namespace; else null. */
  readonly plainName: string | null;
  /** The namespace of the element that matched; empty for a value. */
  readonly uri: string;
}

/** One side of the `|` in a path. */
export interface PathBranch {
  /** It as it was written. */
  readonly text: string;
  /** The local names in it, in order, with `@` before an attribute's. */
  readonly names: readonly string[];
  /** Whether it ends in an attribute or `text()`. */
  readonly selectsValues: boolean;
}

export const PATH_OPTIONS: OptionKinds<PathOptions> = {
  prefixes: STRING_RECORD,
  exactNames: BOOLEAN,
  onStep: FUNCTION,
};

/** A test of a name. Null matches anything. */
export interface NameTest {
  readonly uri: string | null;
  readonly localName: string | null;
  /** A prefix that stands for the URI, and is looked up at each element. */
  readonly prefix: string | null;
  /** Whether it is an element's name with no prefix, wildcard or URI. */
  readonly plain?: boolean;
}

/** What a predicate asks of an element's attributes. */
export type Condition =
  | { readonly kind: "and" | "or"; readonly operands: readonly Condition[] }
  | { readonly kind: "not"; readonly operand: Condition }
  | {
      readonly kind: "exists" | "=" | "!=" | "contains" | "starts-with";
      readonly attribute: NameTest;
      readonly value: string;
    };

/** One step of a path. A step is active in an element if it is to be tried on its children, attributes or text. */
export interface Step {
  /** Numbers the steps of a path from 0. */
  readonly id: number;
  readonly branch: number;
  readonly kind: "element" | "attribute" | "text";
  /** Whether it comes after `//`, and so stays active in all descendants. */
  descendant: boolean;
  readonly test: NameTest;
  /** Positions and conditions, to be applied in order. */
  readonly predicates: readonly (number | Condition)[];
  next: Step | null;
}

/** A parsed path. */
export interface Path {
  /** The steps that are active at the start: one for each side of a `|`. */
  readonly starts: readonly Step[];
  readonly branches: readonly PathBranch[];
  readonly stepCount: number;
  /** Whether any side ends in an attribute or `text()`. */
  readonly selectsValues: boolean;
  /** The plain names of its element steps. */
  readonly plainNames: ReadonlySet<string>;
}

/** An element as a path sees it. */
export interface Subject {
  /** Its name code, or -1 if it has none. */
  readonly nameCode: number;
  readonly name: { readonly prefix: string; readonly uri: string; readonly localName: string };
  readonly attributes: {
    readonly length: number;
    getURI(index: number): string | null;
    getLocalName(index: number): string | null;
    getValue(index: number): string | null;
  };
}
