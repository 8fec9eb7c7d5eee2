export { Evaluator } from "./evaluate/evaluator";
export { passesStep } from "./evaluate/name-tests";
export { type Reach, reachesOf } from "./evaluate/reach";
export {
  checkStrictPrefixes,
  isKnownPrefix,
  pathError,
  warnAboutPath,
  warnOfPositionZero,
  warnOfUnknownPrefix,
} from "./errors";
export { checkJoinedText } from "./joined-text";
export type { Atom, Expression, NameTest, ParsedPath, PathBranch, Selection, Step } from "./model";
export {
  isInTag,
  isParent,
  namespacesOf,
  NO_NAME,
  type NodeName,
  type PathElement,
  type PathNode,
  type PathValue,
} from "./nodes";
export {
  boundUri,
  PATH_OPTIONS,
  type PathOptions,
  type PathVariables,
  type StepMatch,
  VARIABLES,
} from "./options";
export {
  describePath,
  parseEditPath,
  parseElementPath,
  parsePath,
  parseStreamExpression,
  parseTreePath,
  requireSelection,
} from "./parse";
export { matchValue, withValues } from "./stream/keyed";
export { Matcher, type Subject } from "./stream/matcher";
export { nameAbove, type Path, type StreamStep } from "./stream/plan";
export { type MatchSummary, type Need, summarize } from "./stream/summary";
export { toText } from "./values";
export { ReadChildren } from "./stream/read-children";
