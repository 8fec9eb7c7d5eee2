import { webClasses } from "./built-ins";

/** Decodes UTF-8, and keeps a byte order mark as a character. */
export const utf8Decoder: { decode(bytes: Uint8Array): string } = /* @__PURE__ */ new (webClasses(
  "node:util",
).TextDecoder)("utf-8", { ignoreBOM: true });

/** Encodes UTF-8. */
export const utf8Encoder: {
  encode(text: string): Uint8Array;
  encodeInto(text: string, bytes: Uint8Array): { read: number; written: number };
} = /* @__PURE__ */ new (webClasses("node:util").TextEncoder)();
