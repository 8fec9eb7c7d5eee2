export { CanonicalEmitter } from "./canonical-emitter";
export { Emitter } from "./emitter";
export { XML_10, XML_11 } from "./escapes";
export { indentUnit, otherEncoding, OUTPUT_OPTIONS, type OutputOptions } from "./options";
export { type Destination, Outlet } from "./outlet";
export { type Escapes, Output } from "./output";
export { RAW_BYTES } from "./transcoder";
export { Open, XmlEmitter } from "./xml-emitter";
