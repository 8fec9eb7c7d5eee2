export { byteName, concat, keep, latin1, NO_BYTES } from "./bytes";
export { createDecoder, type Decoder, isAscii, strictDecoder, unicodeName } from "./decoders";
export { createEncoder, decodeWhole, type Encoder } from "./encoders";
