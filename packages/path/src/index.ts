export { Evaluator } from "./evaluator";
export { pathFault, warnOfPath, warnOfPositionZero } from "./faults";
export { checkJoinedText } from "./joined-text";
export { matchValue, withValues } from "./keyed";
export { Matcher, type Subject } from "./matcher";
export type { Atom, NameTest, ParsedPath, PathBranch, Selection, Step } from "./model";
export { passesStep } from "./name-tests";
export { isParent, NO_NAME, type NodeName, type PathElement, type PathNode, type PathValue } from "./nodes";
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
  parseElementPath,
  parsePath,
  parseStreamExpression,
  parseTreePath,
  selectionIn,
} from "./parse";
export { nameAbove, type Path, type StreamStep } from "./plan";
export { type Reach, reachesOf } from "./reach";
export { type Gathered, type Need, summarize } from "./summary";
export { toNumber, toText } from "./values";
