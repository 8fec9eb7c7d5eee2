export { TreeBuilder } from "./builder";
export { bindingsBeyond, type Context, runOf } from "./context";
export { isElement, takesLine } from "./editing";
export { type Indentation, layOut, marginIn, unitBetween } from "./layout";
export { settleNames } from "./names";
export { asNode, markAsNode, type MarkupNode, ORIGIN, PARENT, walk } from "./nodes";
export { ObjectMaker, type Value } from "./object-maker";
export { ObjectNames } from "./object-names";
export {
  type NillableValue,
  OBJECT_OPTIONS,
  type ObjectOptions,
  type TypedValue,
  type XmlObject,
  type XmlValue,
} from "./object-options";
export { DOCUMENT } from "./parents";
export { sendMarkup, sendNodes } from "./send";
export { DocumentSender, outputOptionsFor } from "./send-document";
export { Snapshot } from "./snapshot";
export { hasWordSpace, isRunningText, markAsText } from "./space-policy";
export { TagBuilder } from "./tag-builder";
export { Template } from "./template";
export { convert, declarationsOf } from "./to-object";
export { asBoolean, asNumber, each } from "./typed-fields";
export { checkTyped, factsOf } from "./types";
export { type Ancestor, type Selected, shellsAround, XmlElement, type XmlNode } from "./xml-element";
