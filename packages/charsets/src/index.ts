export * from "./bytes";
export { createDecoder, type Decoder, unicodeName } from "./decoders";
