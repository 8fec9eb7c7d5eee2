// Shared with the other packages, and not part of the published interface.
export { EditTracker, type Proposal } from "./layout/edit-tracker";
export { LayoutGate } from "./layout/gate";
export {
  isPlainSpace,
  isPlainText,
  Keep,
  keepByName,
  keepByXmlSpace,
  LAYOUT_OPTIONS,
  layoutIn,
  separatesWords,
} from "./layout/policy";
export { reindent } from "./layout/reindent";
export { Role, TextElements } from "./layout/text-elements";
export { layOut } from "./layout/whitespace";
export { ReferenceGuard } from "./reference-guard";
export { PlainNames } from "./plain-names";
export { renamerFor } from "./rename";
