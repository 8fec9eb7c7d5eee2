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

export const PATH_OPTIONS: OptionKinds<PathOptions> = {
  prefixes: STRING_RECORD,
  exactNames: BOOLEAN,
  onStep: FUNCTION,
};
