export { edit, type EditResult } from "./edit/edit";
export { insert, type InsertOptions } from "./edit/insert";
export { drop, keep, unwrap } from "./edit/path-stages";
export { renameMatches } from "./edit/rename";
export { valueSettingStage, setValue } from "./edit/set-value";
export { sortBy } from "./edit/sort";
export { split, type SplitOptions } from "./edit/split";
export { unique } from "./edit/unique";
export { update, type UpdateOptions } from "./edit/update";
export { markMatches } from "./match/marker";
export { EDIT_OPTIONS, type EditOptions } from "./match/path-filter";
export { collectMarkup, type MarkupMatch } from "./read/markup-collector";
export type { ObjectConversion } from "./read/object-builder";
export { collectObjects, type ObjectMatch } from "./read/object-collector";
export {
  collectElements,
  collectForFields,
  collectMatches,
  collectRecords,
  collectRoots,
  type ContextOptions,
  type MatchOptions,
} from "./read/record-collector";
export { objectBuilder } from "./read/scoped-builder";
export { countMatches } from "./read/tally";
