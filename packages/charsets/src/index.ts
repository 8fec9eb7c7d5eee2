export * from "./bytes";
export { createDecoder, type Decoder, unicodeName } from "./decoders";
export { createEncoder, decodeWhole, type Encoder } from "./encoders";
