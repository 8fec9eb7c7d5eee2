import { webClass } from "./built-ins";

let decoder: InstanceType<typeof TextDecoder> | undefined;
let encoder: InstanceType<typeof TextEncoder> | undefined;

/** Decodes UTF-8, and keeps a byte order mark as a character. */
export const utf8Decoder = {
  decode: (bytes: Uint8Array): string =>
    (decoder ??= new (webClass("TextDecoder"))("utf-8", { ignoreBOM: true })).decode(bytes),
};

/** Encodes UTF-8. */
export const utf8Encoder = {
  encode: (text: string): Uint8Array<ArrayBuffer> =>
    (encoder ??= new (webClass("TextEncoder"))()).encode(text),
  encodeInto: (text: string, bytes: Uint8Array): { read: number; written: number } =>
    (encoder ??= new (webClass("TextEncoder"))()).encodeInto(text, bytes),
};
