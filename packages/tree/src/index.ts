export { TreeBuilder } from "./builder";
export { type Context, runOf } from "./context";
export { asNode } from "./nodes";
export { sendNodes, sendStartTag } from "./send";
export { watchForChange } from "./snapshot";
export type { ObjectOptions, XmlObject, XmlValue } from "./to-object";
export { type Ancestor, XmlElement, type XmlNode } from "./xml-element";
export { asBoolean, asNumber, each } from "./typed-fields";
export type { TypedValue } from "./to-object";
