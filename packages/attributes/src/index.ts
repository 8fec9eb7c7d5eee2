export { AttributeCollection, type AttributeInfo } from "./attribute-collection";
export { AttributeListImpl } from "./attribute-list-impl";
export { Attributes2Impl, AttributesImpl } from "./attributes-impl";
export type { Attribute, AttributeList, Attributes, Attributes2 } from "./interfaces";
export { type AttributeSource, snapshot } from "./snapshot";
export { XMLAttrList } from "./xml-attr-list";
export { XMLAttributesImpl, type XMLQName } from "./xml-attributes-impl";
