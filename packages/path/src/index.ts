export { Evaluator } from "./evaluator";
export { Matcher, type Subject } from "./matcher";
export type { NodeName, Path, PathBranch, PathElement, PathNode, Step } from "./model";
export { PATH_OPTIONS, type PathOptions, type StepMatch } from "./options";
export { describePath, parseElementPath, parsePath, parseTreePath } from "./parser";
export { nameAbove, type Reach, reachesOf, sharedAncestor } from "./reach";
