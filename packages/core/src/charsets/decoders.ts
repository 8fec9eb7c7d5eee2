import { concat, keep, latin1, NO_BYTES } from "./bytes";
import { loadIconv } from "./load-iconv";
import {
  type Decoder,
  fallbackDecoder,
  platformDecoder,
  REPLACEMENT,
  whatwgName,
  withFirstFault,
} from "./platform-decoders";
import { EUC_JP, decodingCorrection } from "./standard-tables";

const LONGEST_CARRY = 2 ** 16;
export const LATIN_1 = /^(iso88591(1987)?|isoir100|latin1|l1|ibm819|cp819|csisolatin1|88591)$/;
export const ASCII =
  /^(usascii|ascii|us|ansix341968|ansix341986|iso646us|iso646irv1991|isoir6|ibm367|cp367|csascii)$/;
/**
 * Labels that are refused although iconv-lite knows them: those that are not character sets, and Unicode forms that
 * could hide markup, such as UTF-7.
 */
const NOT_FOR_XML = /^(base64|hex|binary|cesu8|utf.*|unicode.*)$/;

export const normalizeLabel = (label: string): string => label.toLowerCase().replace(/[^a-z0-9]/g, "");

/** Whether a label names US-ASCII. */
export const isAscii = (label: string): boolean => ASCII.test(normalizeLabel(label));

/**
 * The standard name of a Unicode encoding, or null for any other label. The name has LE or BE only if the label does:
 * `ucs-2` gives `UTF-16`, and `utf16le` gives `UTF-16LE`.
 */
export function unicodeName(label: string): string | null {
  if (label === "UTF-8") return label;
  const match = /^(?:cs|iso10646|unicode11)?(?:(utf8)|(utf16|ucs2|unicode)|utf32|ucs4)(le|be)?$/.exec(
    normalizeLabel(label),
  );
  if (match === null) return null;
  const [, utf8, utf16, order] = match as (string | undefined)[];
  return utf8 ? "UTF-8" : `UTF-${utf16 ? 16 : 32}${order?.toUpperCase() ?? ""}`;
}

/**
 * Returns a decoder for any encoding but UTF-8, or null if the label is unknown. The decoder may be used after
 * invalid bytes only if `recover` is true.
 */
export function createDecoder(label: string, recover = false): Decoder | null {
  const name = normalizeLabel(label);
  const decoder = decoderFor(label, recover);
  const correct = decodingCorrection(name);
  if (decoder === null || correct === null) return decoder;
  const corrected: Decoder = (bytes, last) => {
    const { text, fault } = decoder(bytes, last);
    return { text: correct(text), fault };
  };
  return EUC_JP.test(name) ? onWholeCharacters(keepingTildes(corrected)) : corrected;
}

/**
 * Keeps EUC-JP's full-width tilde (8F A2 B7) as U+FF5E. Windows' table decodes the wave dash to that character too,
 * so the correction in `decoder` would turn both into U+301C.
 */
function keepingTildes(decoder: Decoder): Decoder {
  return (bytes, last) => {
    let text = "";
    let fault = -1;
    let start = 0;
    const decodeUpTo = (end: number, isLast: boolean, waveDash = "\u301C"): void => {
      const part = decoder(bytes.subarray(start, end), isLast);
      if (fault < 0 && part.fault >= 0) fault = text.length + part.fault;
      text += part.text.replace("\u301C", waveDash);
      start = end;
    };
    for (let at = bytes.indexOf(0x8f); at >= 0; at = bytes.indexOf(0x8f, at + 1)) {
      if (bytes[at + 1] !== 0xa2 || bytes[at + 2] !== 0xb7) continue;
      decodeUpTo(at, false);
      decodeUpTo(at + 3, false, "\uFF5E");
    }
    decodeUpTo(bytes.length, last);
    return { text, fault };
  };
}

function decoderFor(label: string, recover: boolean): Decoder | null {
  const name = normalizeLabel(label);
  if (LATIN_1.test(name)) return (bytes) => ({ text: latin1(bytes), fault: -1 });
  if (ASCII.test(name)) return (bytes) => withFirstFault(latin1(bytes).replace(/[\x80-\xff]/g, REPLACEMENT));
  if (/^utf32[lb]e$/.test(name)) return utf32Decoder(name.endsWith("le"));
  // GB18030 and UTF-16 can encode U+FFFD itself, so they need a decoder that can throw on invalid bytes.
  if (name.startsWith("gb18030")) return platformDecoder("gb18030", recover);
  if (/^utf16[lb]e$/.test(name)) return platformDecoder(`utf-16${name.slice(-2)}`, recover);
  if (NOT_FOR_XML.test(name)) return null;
  const webName = whatwgName(label);
  if (webName === null) return iconvDecoder(label);
  const decoder = iconvDecoder(label) ?? iconvDecoder(webName);
  // `createDecoder` wraps EUC-JP itself, outside the step that must see its bytes as they come.
  if (decoder !== null) return recover && !EUC_JP.test(name) ? onWholeCharacters(decoder) : decoder;
  return fallbackDecoder(name, webName, recover);
}

/**
 * Holds back the end of a chunk, so that `decoder` gets whole characters: iconv-lite loses the byte after an invalid
 * one if a chunk ends between them. The cut is made after a byte below 0x40, which is never part of a longer
 * character.
 */
function onWholeCharacters(decoder: Decoder): Decoder {
  let carry: Uint8Array = NO_BYTES;
  return (chunk, last) => {
    const bytes = concat(carry, chunk);
    let end = bytes.length;
    if (!last && carry.length < LONGEST_CARRY) {
      while (end > carry.length && bytes[end - 1] >= 0x40) end--;
      if (end === carry.length) end = 0;
    }
    carry = keep(bytes, end);
    return decoder(bytes.subarray(0, end), last);
  };
}

/**
 * Node's TextDecoder garbles the Windows extension of EUC-KR and lacks some ISO 8859 parts, so iconv-lite goes first.
 * Browsers get these right, and package.json has bundlers leave the library out for them.
 */
function iconvDecoder(label: string): Decoder | null {
  const iconv = loadIconv();
  if (iconv.getDecoder === undefined || iconv.encodingExists?.(label) !== true) return null;
  const decoder = iconv.getDecoder(label);
  return (bytes, last) =>
    withFirstFault(
      decoder.write(bytes as Parameters<typeof decoder.write>[0]) + (last ? (decoder.end() ?? "") : ""),
    );
}

function utf32Decoder(littleEndian: boolean): Decoder {
  let carry: Uint8Array = NO_BYTES;
  return (chunk, last) => {
    const bytes = concat(carry, chunk);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const whole = bytes.length - (bytes.length % 4);
    let text = "";
    let fault = -1;
    for (let i = 0; i < whole; i += 4) {
      const code = view.getUint32(i, littleEndian);
      const isWrong = code > 0x10ffff || (code >= 0xd800 && code < 0xe000);
      if (isWrong && fault < 0) fault = text.length;
      text += isWrong ? REPLACEMENT : String.fromCodePoint(code);
    }
    carry = keep(bytes, whole);
    if (!last || carry.length === 0) return { text, fault };
    return { text: text + REPLACEMENT, fault: fault < 0 ? text.length : fault };
  };
}

/** Whether iconv-lite can be loaded. Without it, fewer encodings are known. */
export const hasIconv = (): boolean => loadIconv().getDecoder !== undefined;
