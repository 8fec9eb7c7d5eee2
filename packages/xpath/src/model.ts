import type { PathNode, PathValue } from "./nodes";

/** One side of the `|` in a path. */
export interface PathBranch {
  /** The source text of the branch. */
  readonly text: string;
  /** The local names in the branch, in order, with `@` before an attribute's name. */
  readonly names: readonly string[];
  /** Whether the branch can select something other than elements, as `@id` or `text()` does. */
  readonly selectsValues: boolean;
}

/** A test of a name. A part that is null matches anything. */
export interface NameTest {
  readonly uri: string | null;
  readonly localName: string | null;
  /** A prefix that stands for the URI, and is looked up at each element. */
  readonly prefix: string | null;
  /** Whether the test is a plain name: an element name with no prefix, wildcard or URI. */
  readonly plain?: boolean;
  /** For an attribute test: if the element has no such attribute, the step selects an empty one. */
  readonly orEmpty?: boolean;
}

export const AXES = [
  "child",
  "attribute",
  "namespace",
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
  /** Applied in order. A predicate that evaluates to a number tests the position. */
  readonly predicates: readonly Expression[];
  /**
   * How many leading predicates do not depend on a position: 1 in `a[@x][2][@y]`. They give the same result for a node
   * wherever the step starts.
   */
  readonly positionFreeCount: number;
  /** The greatest position that the first positional predicate accepts, or Infinity. */
  readonly limit: number;
  /** Whether the first positional predicate accepts only the last node, as `[last()]` does. */
  readonly takesLast: boolean;
  /** Whether any predicate calls `last()`. */
  readonly needsSize: boolean;
}

/** One step of a path. */
export interface Step extends Filter {
  readonly axis: Axis;
  /** The kind of node to select. `parent` means an element or the document, which is all that `//` needs to visit. */
  readonly type: PathValue["kind"] | "element" | "node" | "parent";
  readonly test: NameTest;
  /** The source text of the step. `at` is its offset in the path. */
  readonly text: string;
  readonly at: number;
}

/** An expression that selects nodes. */
export interface Selection {
  readonly kind: "path";
  /** Where the steps start. A list stands for all the nodes of its members, as the sides of a `|` do. */
  readonly from: "context" | "root" | readonly Expression[];
  /** The predicates on such a list, in document order. */
  readonly filter: Filter | null;
  readonly steps: readonly Step[];
  /** The plain names (see `NameTest.plain`) of the element steps. */
  readonly plainNames: ReadonlySet<string>;
  /** Whether every branch starts at the root, so that the result is the same from any context node. */
  readonly isAbsolute: boolean;
  /** Whether the path can reach outside the context node and its descendants. */
  readonly leavesSubtree: boolean;
  /** The index of the first step that can reach a node twice or out of document order; else the number of steps. */
  readonly unorderedFrom: number;
  /** Whether the nodes come in document order anyway, as long as no match of a `descendant` step is inside another. */
  readonly isOrderedIfFlat: boolean;
  /** The index of the last step that goes up or sideways, or -1 if all steps go down. */
  readonly lastTurn: number;
  /**
   * Whether the path is relative, the step at `lastTurn` is on a linear axis and tests no position, and only `..` comes
   * before that step, as in `../preceding-sibling::a/@k`. The linear axes are `ancestor`, `following`, `preceding` and
   * their variants: on them, each node has one next node.
   */
  readonly isLinear: boolean;
}

export type Atom = string | number | boolean;
export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";

/**
 * The type that an argument is converted to. `words` is the text of each node, or a single string if the argument is
 * not a path. The last three need a path: `name` is the name of its first node, `nodes` all its nodes, and `texts` the
 * text of each.
 */
export type Parameter = "string" | "number" | "boolean" | "words" | "name" | "nodes" | "texts";

export interface PathFunction {
  readonly result: "string" | "number" | "boolean" | "nodes";
  /** The last parameter also applies to any further arguments. */
  readonly parameters: readonly Parameter[];
  readonly run: (values: never, numberOf: (value: Atom) => number) => Atom | PathNode[];
  /** If a function with one parameter is called without an argument, it gets the context node. */
  readonly minArguments: number;
  readonly maxArguments: number;
  /** A path that is passed as an extra argument, after the written ones. */
  readonly impliedArgument?: string;
}

/** A node of the syntax tree. An arithmetic operator is stored as a call. */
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
  /** The source text of the path. */
  readonly text: string;
  readonly expression: Expression;
  /** Empty if the expression gives a single value. */
  readonly branches: readonly PathBranch[];
  readonly variables: ReadonlySet<string>;
  /** The prefixes in its names, but for `xml` and `xmlns`, which need no binding. */
  readonly prefixes: ReadonlySet<string>;
  /** Whether the expression contains an absolute path, even if only in a predicate. */
  readonly usesRoot: boolean;
  /** Whether a predicate asks for position 0, a likely mistake as positions count from 1. */
  readonly countsFromZero: boolean;
  /** Whether a predicate needs more than the start tag of its own element. */
  readonly needsLookahead: boolean;
  /** The local names of the elements that the predicates look for; null if they may look at any element, or at text. */
  readonly awaitedNames: ReadonlySet<string> | null;
}
