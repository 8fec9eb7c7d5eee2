// Shared with the other packages, and not part of the published interface.
export { XML_10, XML_11 } from "./escapes";
export { indentUnit, otherEncoding, OUTPUT_OPTIONS } from "./options";
export type { Destination } from "./outlet";
export type { Escapes, Output } from "./output";
export { Open, XmlEmitter } from "./xml-emitter";
export { gatherText, Serialization, serializeToString } from "./xml-serializer";
export { RAW_BYTES, Transcoder } from "./transcoder";
