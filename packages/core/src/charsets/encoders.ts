import { utf8Encoder } from "../host/utf8";
import { type Bytes, unshared } from "./bytes";
import { ASCII, createDecoder, LATIN_1, normalizeLabel, unicodeName } from "./decoders";
import { loadIconv } from "./load-iconv";
import { whatwgName } from "./platform-decoders";
import { withStandardCodes } from "./standard-tables";
import { vendorTestFor } from "./vendor-codes";

/** Encodes text in one encoding. An encoder has no state, so text may be cut between any two characters. */
export interface Encoder {
  /** Whether the encoding has a character, so that it decodes to itself again. Null if it has every character. */
  readonly has: ((character: string) => boolean) | null;
  /**
   * Whether a character that passes `has` is a vendor extension, which other decoders may lack. Absent if the
   * encoding has no such extensions.
   */
  readonly isVendorExtension?: (character: string) => boolean;
  /** Encodes text. Each character must pass `has`. */
  encode(text: string): Bytes;
}

const MULTIBYTE = /^(big5|euc|gb|iso-2022|shift)/;

/** An encoder for a label, or null if none is known or this platform has none. UTF-16 and UTF-32 need LE or BE. */
export function createEncoder(label: string): Encoder | null {
  const unicode = unicodeName(label);
  if (unicode === "UTF-8") return { has: null, encode: (text) => utf8Encoder.encode(text) };
  if (unicode !== null) {
    return { has: null, encode: wideEncoder(unicode.startsWith("UTF-32"), unicode.endsWith("LE")) };
  }
  if (createDecoder(label) === null) return null;
  const iconv = LATIN_1.test(normalizeLabel(label)) || ASCII.test(normalizeLabel(label)) ? {} : loadIconv();
  const webName = whatwgName(label) ?? label;
  const known = [label, webName].find((name) => iconv.encodingExists?.(name));
  const { encode: encodeAs } = iconv;
  if (known === undefined || encodeAs === undefined) {
    return MULTIBYTE.test(webName) ? null : singleByteEncoder(label);
  }
  const encode = withStandardCodes(normalizeLabel(label), (text) => unshared(encodeAs(text, known)));
  const vendorTest = vendorTestFor(normalizeLabel(label));
  return {
    encode,
    has: memoize((character) => decodeWhole(label, encode(character)) === character),
    isVendorExtension:
      vendorTest === null ? undefined : memoize((character) => vendorTest(encode(character))),
  };
}

function memoize(test: (character: string) => boolean): (character: string) => boolean {
  const results = new Map<string, boolean>();
  return (character) => {
    let result = results.get(character);
    if (result === undefined) {
      result = test(character);
      results.set(character, result);
    }
    return result;
  };
}

/** Decodes a complete input. Returns null if the bytes are invalid or incomplete, or the label is unknown. */
export function decodeWhole(label: string, bytes: Uint8Array): string | null {
  const decoded = createDecoder(label)?.(bytes, true);
  return decoded === undefined || decoded.fault >= 0 ? null : decoded.text;
}

/** Builds an encoder by decoding each of the 256 bytes, because browsers can encode only UTF-8. */
function singleByteEncoder(label: string): Encoder {
  const bytes = new Map<string | null, number>();
  for (let byte = 255; byte >= 0; byte--) bytes.set(decodeWhole(label, Uint8Array.of(byte)), byte);
  return {
    has: (character) => bytes.has(character),
    encode(text) {
      const encoded = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) encoded[i] = bytes.get(text[i]) ?? 0x3f;
      return encoded;
    },
  };
}

function wideEncoder(isUtf32: boolean, littleEndian: boolean): Encoder["encode"] {
  return (text) => {
    const view = new DataView(new ArrayBuffer(text.length * (isUtf32 ? 4 : 2)));
    let at = 0;
    if (isUtf32) {
      for (const character of text) {
        view.setUint32(at, character.codePointAt(0) ?? 0, littleEndian);
        at += 4;
      }
    } else {
      for (; at < view.byteLength; at += 2) view.setUint16(at, text.charCodeAt(at / 2), littleEndian);
    }
    return new Uint8Array(view.buffer, 0, at);
  };
}
