// The decoders that are built on the platform's TextDecoder.
import { builtIn, webClass } from "../host/built-ins";

/**
 * Decoded text. `fault` is the index in `text` of the first invalid byte sequence, or -1. Any text from that index on
 * has U+FFFD in place of invalid bytes.
 */
export interface Decoded {
  readonly text: string;
  readonly fault: number;
}

/** Decodes the next chunk of a stream. */
export type Decoder = (bytes: Uint8Array, last: boolean) => Decoded;

export const REPLACEMENT = "\uFFFD";

/** Takes the first U+FFFD for the first invalid byte. That is right for encodings that cannot encode U+FFFD. */
export function withFirstFault(text: string): Decoded {
  return { text, fault: text.indexOf(REPLACEMENT) };
}

/** The name that TextDecoder, and so the WHATWG Encoding Standard, has for a label. Null if the label is unknown. */
export function whatwgName(label: string): string | null {
  const TextDecoder = webClass("TextDecoder");
  try {
    return new TextDecoder(label.replace(/^cp(125\d)$/i, "windows-$1").replace(/^(cp|ms)949$/i, "euc-kr"))
      .encoding;
  } catch {
    return null;
  }
}

/** For each encoding, two bytes and their correct character. Node's TextDecoder silently returns another character. */
const PROBES: Partial<Record<string, [bytePair: number, character: string]>> = {
  "euc-kr": [0x8141, "\uAC02"],
  big5: [0x8740, "\u43F0"],
  gbk: [0xa2e3, "\u20AC"],
};

/** Whether the platform's decoder for an encoding would change text, so that only iconv-lite can read it. */
function misreads(webName: string): boolean {
  const [bytePair, character] = PROBES[webName] ?? [];
  return (
    bytePair !== undefined &&
    strictDecoder(webName)(Uint8Array.of(bytePair >> 8, bytePair), true).text !== character
  );
}

/** The platform's decoder for a legacy encoding, made to agree with iconv-lite; null if it cannot be. */
export function fallbackDecoder(name: string, webName: string, recover: boolean): Decoder | null {
  if (misreads(webName)) return null;
  const decoder = platformDecoder(webName, recover);
  if (webName.startsWith("windows-") && /iso|latin|^l5|tis/.test(name)) return withControls(decoder);
  // The web reads two box lines of KOI8-U as Belarusian letters.
  if (name === "koi8u") {
    return replacing(decoder, /[\u045E\u040E]/g, (letter) => (letter === "\u045E" ? "\u255D" : "\u256C"));
  }
  // TextDecoder reads unassigned bytes as control characters. A program on Node must get the error that iconv-lite gives.
  const refusesControls = builtIn("node:util") !== undefined && /^(windows-|euc-jp)/.test(webName);
  return refusesControls ? replacing(decoder, /[\x80-\x9F]/g, () => REPLACEMENT) : decoder;
}

/** Replaces characters in what a decoder gives. A U+FFFD counts as an invalid byte. */
function replacing(decoder: Decoder, pattern: RegExp, replacement: (character: string) => string): Decoder {
  return (bytes, last) => {
    const decoded = decoder(bytes, last);
    const replaced = withFirstFault(decoded.text.replace(pattern, replacement));
    return replaced.fault < 0 ? { ...replaced, fault: decoded.fault } : replaced;
  };
}

/**
 * Restores the control characters 0x80 to 0x9F. TextDecoder reads ISO 8859-9 and -11 as Windows code pages, which
 * have printable characters there.
 */
function withControls(decoder: Decoder): Decoder {
  return (bytes, last) => {
    const { text, fault } = decoder(bytes, last);
    const control = (character: string, i: number): string =>
      bytes[i] < 0xa0 ? String.fromCharCode(bytes[i]) : character;
    return { text: text.replace(/[\x80-\uFFFF]/g, control), fault };
  };
}

/** Always decodes as a stream, since Node 20 otherwise reads windows-1252 as ISO-8859-1. */
function decodeChunk(decoder: InstanceType<typeof TextDecoder>, bytes: Uint8Array, last: boolean): string {
  return decoder.decode(bytes, { stream: true }) + (last ? decoder.decode() : "");
}

export function platformDecoder(label: string, recover: boolean): Decoder {
  const strict = strictDecoder(label);
  if (!recover) return strict;
  const lenient = new (webClass("TextDecoder"))(label, { ignoreBOM: true });
  let hasFailed = false;
  return (bytes, last) => {
    const text = decodeChunk(lenient, bytes, last);
    // Before the first invalid byte, a U+FFFD is a real character of the input.
    const { fault } = hasFailed ? withFirstFault(text) : strict(bytes, last);
    hasFailed ||= fault >= 0;
    return { text, fault };
  };
}

/** The platform's decoder for a label. It returns only the text before the first invalid byte. */
export function strictDecoder(label: string): Decoder {
  const TextDecoder = webClass("TextDecoder");
  const [leader, follower] = [0, 1].map(() => new TextDecoder(label, { fatal: true, ignoreBOM: true }));
  return (bytes, last) => {
    try {
      const text = decodeChunk(leader, bytes, last);
      decodeChunk(follower, bytes, last);
      return { text, fault: -1 };
    } catch {
      // TextDecoder's error has no position. The follower has not seen this chunk yet, so it can read it byte by
      // byte.
      const text = decodeUntilFault(follower, bytes);
      return { text, fault: text.length };
    }
  };
}

function decodeUntilFault(decoder: InstanceType<typeof TextDecoder>, bytes: Uint8Array): string {
  let text = "";
  try {
    for (let i = 0; i < bytes.length; i++) text += decoder.decode(bytes.subarray(i, i + 1), { stream: true });
  } catch {
    // The invalid byte has been reached, and `text` is all that comes before it.
  }
  return text;
}
