import type { PathNode, PathValue } from "./nodes";

/** One side of the `|` in a path. */
export interface PathBranch {
  /** It as it was written. */
  readonly text: string;
  /** The local names in it, in order, with `@` before an attribute's. */
  readonly names: readonly string[];
  /** Whether it can select something other than elements, as an attribute or `text()` does. */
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
  /** For an attribute: an empty one stands in where there is none. */
  readonly orEmpty?: boolean;
}

export const AXES = [
  "child",
  "attribute",
  "self",
  "descendant",
  "descendant-or-self",
  "following-sibling",
  "following",
  "parent",
  "ancestor",
  "ancestor-or-self",
  "preceding-sibling",
  "preceding",
] as const;

export type Axis = (typeof AXES)[number];

/** The predicates of a step, or of a path in brackets. */
export interface Filter {
  /** They are applied in order. One that gives a number is a position. */
  readonly predicates: readonly Expression[];
  /** How many of the first ones do not hang on a position, and so hold for a node wherever the step comes from. */
  readonly positionFreeCount: number;
  /** The greatest position that the next one lets through. */
  readonly limit: number;
  /** Whether any calls `last()`. */
  readonly needsSize: boolean;
}

/** One step of a path. */
export interface Step extends Filter {
  readonly axis: Axis;
  /** The kind of node. `parent` is an element or the document, all that `//` needs to visit. */
  readonly type: PathValue["kind"] | "element" | "node" | "parent";
  readonly test: NameTest;
  /** It as it was written, and where. */
  readonly text: string;
  readonly at: number;
}

/** An expression that gives nodes. */
export interface Selection {
  readonly kind: "path";
  /** Where the steps start. A list stands for all the nodes of its members, as the sides of a `|` do. */
  readonly from: "context" | "root" | readonly Expression[];
  /** The predicates on such a list, in document order. */
  readonly filter: Filter | null;
  readonly steps: readonly Step[];
  /** The plain names of its element steps. */
  readonly plainNames: ReadonlySet<string>;
  /** Whether all of it starts at the root, and so selects the same from any node. */
  readonly isAbsolute: boolean;
  /** Whether it can leave the node that it starts from. */
  readonly leavesSubtree: boolean;
  /** The index of the first step that can come to a node twice, or out of order; else the number of steps. */
  readonly unorderedFrom: number;
  /** The index of the last step that does not only go down, or -1. */
  readonly lastTurn: number;
  /** Whether only `..` comes before that step, and it counts no positions along an axis on which each node has one next. */
  readonly isLinear: boolean;
}

export type Atom = string | number | boolean;
export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";

/**
 * What an argument is turned into. `words` is the text of each node, or else one string. The last three must be paths,
 * and are the name of the first node, all the nodes, and the text of each.
 */
export type Parameter = "string" | "number" | "boolean" | "words" | "name" | "nodes" | "texts";

export interface PathFunction {
  readonly result: "string" | "number" | "boolean" | "nodes";
  /** The last one stands for any further arguments. */
  readonly parameters: readonly Parameter[];
  readonly run: (values: never) => Atom | PathNode[];
  /** How many arguments it takes. Where one parameter gets none, it is the current node. */
  readonly minArguments: number;
  readonly maxArguments: number;
  /** A path that is passed after the arguments. */
  readonly impliedArgument?: string;
}

/** A part of a path. Arithmetic is a call. */
export type Expression =
  | Selection
  | { readonly kind: "constant"; readonly value: Atom }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "position" | "last" }
  | { readonly kind: "and" | "or"; readonly operands: readonly Expression[] }
  | { readonly kind: "compare"; readonly operator: Comparison; readonly operands: readonly Expression[] }
  | { readonly kind: "call"; readonly callee: PathFunction; readonly operands: readonly Expression[] };

/** A whole path, or another expression. */
export interface ParsedPath {
  /** It as it was written. */
  readonly text: string;
  readonly expression: Expression;
  /** Empty if it gives a single value. */
  readonly branches: readonly PathBranch[];
  readonly variables: ReadonlySet<string>;
  /** Whether it starts at the root anywhere, if only in a predicate. */
  readonly usesRoot: boolean;
  /** Whether it asks for position 0, as one may who counts from there. */
  readonly countsFromZero: boolean;
  /** Whether a predicate needs more than the start tag of its own element. */
  readonly looksAround: boolean;
  /** The local names of the elements that its predicates look for; null if they may look at any, or at text. */
  readonly awaitedNames: ReadonlySet<string> | null;
}
