/** One side of the `|` in a path. */
export interface PathBranch {
  /** It as it was written. */
  readonly text: string;
  /** The local names in it, in order, with `@` before an attribute's. */
  readonly names: readonly string[];
  /** Whether it ends in an attribute or `text()`. */
  readonly selectsValues: boolean;
}

/** A test of a name. Null matches anything. */
export interface NameTest {
  readonly uri: string | null;
  readonly localName: string | null;
  /** A prefix that stands for the URI, and is looked up at each element. */
  readonly prefix: string | null;
  /** Whether it is an element's name with no prefix, wildcard or URI. */
  readonly plain?: boolean;
}

export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";

export type FunctionName =
  | "contains"
  | "starts-with"
  | "ends-with"
  | "normalize-space"
  | "string-length"
  | "string"
  | "number"
  | "count"
  | "not"
  | "name"
  | "local-name"
  | "last";

/** The steps from one place on, for each side of a `|`. */
export interface Selection {
  readonly kind: "path";
  readonly starts: readonly Step[];
  /** The plain names of its element steps. */
  readonly plainNames: ReadonlySet<string>;
  /** Whether any of its steps is `..` or `ancestor::`. */
  readonly goesUp: boolean;
}

/** What stands in a predicate. */
export type Expression =
  | Selection
  | { readonly kind: "constant"; readonly value: string | number }
  | { readonly kind: "and" | "or"; readonly operands: readonly Expression[] }
  | {
      readonly kind: "compare";
      readonly operator: Comparison;
      readonly left: Expression;
      readonly right: Expression;
      /** Whether less and greater compare text, and not numbers. */
      readonly asText: boolean;
    }
  | { readonly kind: "call"; readonly name: FunctionName; readonly operands: readonly Expression[] };

/** One step of a path. In a stream, a step is active in an element if it is to be tried on its children, attributes or text. */
export interface Step {
  /** Numbers the steps of a path from 0. */
  readonly id: number;
  readonly branch: number;
  /** `root` is the place above the outermost element, where an absolute path starts. */
  readonly kind: "element" | "attribute" | "text" | "self" | "parent" | "ancestor" | "root";
  /** Whether it comes after `//`, and so stays active in all descendants. */
  readonly descendant: boolean;
  readonly test: NameTest;
  /** They are applied in order. One that gives a number is a position. */
  readonly predicates: readonly Expression[];
  next: Step | null;
}

/** A parsed path. */
export interface Path extends Selection {
  /** It as it was written. */
  readonly text: string;
  readonly branches: readonly PathBranch[];
  readonly stepCount: number;
  /** Whether it starts at the root anywhere, if only in a predicate. */
  readonly usesRoot: boolean;
  /** Whether any side ends in an attribute or `text()`. */
  readonly selectsValues: boolean;
  /** Whether a predicate needs more than the start tag of its own element. */
  readonly looksAround: boolean;
  /** The local names of the elements that its predicates look for; null if they may look at any, or at text. */
  readonly awaitedNames: ReadonlySet<string> | null;
}

/** A name as a path sees it. */
export interface NodeName {
  readonly prefix: string;
  readonly uri: string;
  readonly localName: string;
}

/** An element as a path sees it, whether it is in a tree or in a stream. */
export interface PathElement {
  readonly kind: "element";
  readonly name: NodeName;
  readonly parent: PathElement | null;
  /** Its place among its parent's children. */
  readonly index: number;
  /** False while more content may come. */
  readonly complete: boolean;
  /** Whether only its name and attributes are kept, as for a record's ancestors. */
  readonly hollow: boolean;
  readonly attributeCount: number;
  attributeName(index: number): NodeName;
  attributeValue(index: number): string;
  readonly childCount: number;
  /** A child: the same object each time for an element, and null for what is neither that nor text. */
  childAt(index: number): PathElement | string | null;
  /** False if the child is surely no element of this local name. It spares a tree the making of most children. */
  mayHaveName(index: number, localName: string): boolean;
  /** In a tree: what the paths that came up to it have found from there, by their first steps. */
  answers?: Map<Step, { first?: PathNode[]; all?: PathNode[] }>;
  /** Told that its own text is being read, to warn of any that is missing. */
  checkOwnText(): void;
  /** All the text in it. */
  readonly text: string;
  /** The URI that a prefix has here; empty if it has none. */
  resolve(prefix: string): string;
}

/** An attribute or a run of text. */
export interface PathValue {
  readonly kind: "attribute" | "text";
  readonly parent: PathElement;
  readonly index: number;
  readonly text: string;
}

export type PathNode = PathElement | PathValue;
