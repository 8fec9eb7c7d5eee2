import { BOOLEAN, FUNCTION, type Kind, type OptionKinds, RECORD, STRING_RECORD } from "@xmlpipe/core";

/** The value of each `$name` in a path. A value is data, and is never read as a path. */
export type PathVariables = Readonly<Record<string, string | number | boolean>>;

/** How to read a path. */
export interface PathOptions {
  /** The URI for each prefix in the path. A prefix that is not here is looked up in the document. */
  readonly prefixes?: Readonly<Record<string, string>>;
  /** With true, a plain name matches only elements that are written without a prefix. Default: false. */
  readonly exactNames?: boolean;
  /**
   * With true, a path means what it does in XPath 1.0: a plain name is in no namespace, only `prefixes` binds a prefix,
   * `<` and `>` compare numbers, and text such as `2e9` is not a number. Default: false.
   *
   * With the parse option `namespaces: false`, names have no URI, so a prefix matches as it is written.
   */
  readonly strictPaths?: boolean;
  /** The value of each `$name` in the path. Default: none. */
  readonly variables?: PathVariables;
  /**
   * Called the first time that a step of a stream's path matches in each namespace, so that a tool can point out a
   * mistaken path. With this option, a stage does not itself warn about a plain name that matches in two namespaces.
   */
  readonly onStep?: (match: StepMatch) => void;
}

/** A step of a path has matched. */
export interface StepMatch {
  /** Which side of the `|` the step is on, counted from 0. */
  readonly branch: number;
  /** Whether the step is the last of its side, so that the path has selected something. */
  readonly last: boolean;
  /** The step's name if it has no prefix, wildcard or URI, and so matches in any namespace; else null. */
  readonly plainName: string | null;
  /** The namespace of the element that matched; empty for a value. */
  readonly uri: string;
}

/** The URI that the option `prefixes` gives a prefix, or null. */
export const boundUri = (prefix: string | null, { prefixes }: PathOptions): string | null =>
  prefix !== null && prefixes && Object.hasOwn(prefixes, prefix) ? prefixes[prefix] : null;

export const VARIABLES: Kind = {
  name: "a plain object of strings, numbers and booleans",
  test: (value) =>
    RECORD.test(value) &&
    Object.values(value as object).every((item) => ["string", "number", "boolean"].includes(typeof item)),
};

export const PATH_OPTIONS: OptionKinds<PathOptions> = {
  prefixes: STRING_RECORD,
  exactNames: BOOLEAN,
  strictPaths: BOOLEAN,
  variables: VARIABLES,
  onStep: FUNCTION,
};
