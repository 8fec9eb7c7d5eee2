export { edit, type EditResult, update } from "./edit";
export { countMatches } from "./match-counter";
export { drop, keep, unwrap } from "./path-stages";
export type { PathBranch, PathOptions, StepMatch } from "./path/model";
export { describePath } from "./path/parser";
export { collectMatches, collectRecords } from "./record-collector";
export type { XmlObject, XmlValue } from "./tree/to-object";
export { XmlElement, type XmlNode } from "./tree/xml-element";
