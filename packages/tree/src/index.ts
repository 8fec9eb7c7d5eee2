export { TreeBuilder } from "./build/builder";
export { TagBuilder } from "./build/tag-builder";
export { parseFragment } from "./build/fragment";
export { Template } from "./build/template";
export { bindingsBeyond, type Context, runOf } from "./context";
export { isElement } from "./edit/children";
export { canHaveLines, putOnLines } from "./edit/layout";
export { withoutMargins } from "./edit/margins";
export { Replacement } from "./edit/replacement";
export { Snapshot } from "./edit/snapshot";
export { hasWordSpace, isRunningText, markAsText } from "./edit/space-policy";
export { contextAround, contextInside, expandName, resolveNamespaces } from "./names";
export { asNode, checked, markAsNode, ORIGIN, type Origin, PARENT, walk, withDetails } from "./nodes";
export { ObjectMaker, type Value } from "./objects/object-maker";
export { ObjectNames } from "./objects/object-names";
export {
  type NillableValue,
  OBJECT_OPTIONS,
  type ObjectOptions,
  type TypedValue,
  type XmlObject,
  type XmlValue,
} from "./objects/object-options";
export { convert, declarationsOf } from "./objects/to-object";
export { DOCUMENT, linkedAncestors } from "./parents";
export { asBoolean, asNumber, each } from "./query/typed-fields";
export { checkTyped, typeFactsOf } from "./types";
export { NodeSender, sendMarkup, sendNodes } from "./write/send";
export { DocumentSender, outputOptionsFor, type Outside, sendElement } from "./write/send-document";
export { XmlWriter } from "./write/xml-writer";
export {
  type Ancestor,
  type MarkupNode,
  type Selected,
  shellsAround,
  standIn,
  XmlElement,
  type XmlNode,
} from "./xml-element";
export { sendContent } from "./write/send-content";
export { keepChildren, keptIndexes } from "./shells";
export { Details, type MarkedText, type Span } from "./details";
export { stringifyObject } from "./write/stringify-object";
