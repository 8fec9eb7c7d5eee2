export { checkEvents } from "./checker";
export { joinText } from "./join-text";
export { EditTracker, type Proposal } from "./layout/edit-tracker";
export { LayoutGate } from "./layout/gate";
export {
  blankLinesIn,
  type ChildShape,
  extendGap,
  firstCommentAbove,
  indentAbove,
  indentAmongComments,
  indentUnitBetween,
  lengthOfRemovedLines,
  lineEndsIn,
  trailingIndentOf,
  withoutLastLine,
} from "./layout/lines";
export {
  isPlainSpace,
  isPlainText,
  Keep,
  keepByName,
  keepByXmlSpace,
  LAYOUT_OPTIONS,
  layoutIn,
  type LayoutOptions,
  separatesWords,
} from "./layout/policy";
export { OneLineNames } from "./layout/one-line-names";
export { reindent } from "./layout/reindent";
export { Role, TextElements } from "./layout/text-elements";
export { layOut, stripWhitespace } from "./layout/whitespace";
export { moveNamespace, reduceNamespaces, removeNamespaces } from "./namespaces";
export { PlainNames } from "./plain-names";
export { Recorder } from "./recorder";
export { ReferenceGuard } from "./reference-guard";
export { renameAttributes, renameElements, renamerFor, type Renaming } from "./rename";
export { repairNamespaces } from "./repair";
export type { StartTag } from "./start-tag";
export { editStartTags, StartTagFilter } from "./start-tag-filter";
export { stripComments, stripDoctype, stripInstructions } from "./strip";
export { tee } from "./tee";
