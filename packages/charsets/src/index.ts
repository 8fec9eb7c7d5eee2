export * from "./bytes";
export { createDecoder, type Decoder, isAscii, unicodeName } from "./decoders";
export { createEncoder, decodeWhole, type Encoder } from "./encoders";
