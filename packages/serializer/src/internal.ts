// Shared with the other packages, and not part of the published interface.
export { gatherText, Serialization } from "./xml-serializer";
export { otherEncoding, OUTPUT_OPTIONS } from "@xmlpipe/emitter";
