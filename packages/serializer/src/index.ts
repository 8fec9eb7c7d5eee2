export { canonicalXmlAttributes } from "./canonical-subset";
export { XML_10, XML_11 } from "./emitter/escapes";
export { indentUnit, nonUtf8Encoding, OUTPUT_OPTIONS, type OutputOptions } from "./emitter/options";
export { type Destination, Outlet } from "./emitter/outlet";
export { type Escapes, Output } from "./emitter/output";
export { RAW_BYTES } from "./emitter/transcoder";
export { Open, XmlEmitter } from "./emitter/xml-emitter";
export { gatherText, Serialization, XmlSerializer } from "./xml-serializer";
