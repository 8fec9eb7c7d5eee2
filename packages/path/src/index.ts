export { Matcher } from "./matcher";
export {
  type Path,
  PATH_OPTIONS,
  type PathBranch,
  type PathOptions,
  type StepMatch,
  type Subject,
} from "./model";
export { describePath, parseElementPath, parsePath } from "./parser";
