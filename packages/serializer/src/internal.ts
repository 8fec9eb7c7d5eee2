// Shared with the other packages, and not part of the published interface.
export { gatherText, Serialization, serializeToString } from "./xml-serializer";
export { OUTPUT_OPTIONS } from "@xmlpipe/emitter";
