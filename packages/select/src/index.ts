export { describePath, type PathBranch, type PathOptions } from "@xmlpipe/path";
export {
  type Ancestor,
  asBoolean,
  asNumber,
  each,
  type NillableValue,
  type ObjectOptions,
  type TypedValue,
  XmlElement,
  type XmlNode,
  type XmlObject,
  type XmlValue,
} from "@xmlpipe/tree";
export { edit, type EditResult } from "./edit";
export type { EditOptions } from "./path-filter";
export { insert, type InsertOptions } from "./insert";
export { countMatches } from "./tally";
export { drop, keep, unwrap } from "./path-stages";
export { collectMatches, collectRecords, type MatchOptions } from "./record-collector";
export { update, type UpdateOptions } from "./update";
export { sortBy } from "./sort";
export { unique } from "./unique";
export { split, type SplitOptions } from "./split";
export { setValue } from "./set-value";
