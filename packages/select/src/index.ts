export { edit, type EditResult, update } from "./edit";
export { drop, keep, unwrap } from "./path-stages";
export type { PathOptions } from "./path/model";
export { collectRecords } from "./record-collector";
export type { XmlObject, XmlValue } from "./tree/to-object";
export { XmlElement, type XmlNode } from "./tree/xml-element";
