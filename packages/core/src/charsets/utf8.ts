import { builtIn } from "../host/built-ins";
import { utf8Decoder, utf8Encoder } from "../host/utf8";

type NodeBuffers = typeof import("node:buffer");

// Node's own routines are several times faster than its TextDecoder. Each use of them has a portable fallback.
const found: Partial<NodeBuffers> | undefined = /* @__PURE__ */ builtIn("node:buffer");
const node = found?.transcode && found.isAscii && found.isUtf8 ? (found as NodeBuffers) : null;

/** Below this many bytes, a call into Node costs more than it saves. */
const SMALL = 256;

const LONGEST_REUSED = 20_000;
const REPLACEMENT = /* @__PURE__ */ Uint8Array.of(0xef, 0xbf, 0xbd);

function asBuffer(buffers: NodeBuffers, bytes: Uint8Array): InstanceType<NodeBuffers["Buffer"]> {
  return buffers.Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The text of UTF-8 bytes that are known to be valid. */
export function decodeUtf8(bytes: Uint8Array): string {
  if (node === null || bytes.length < 8 * SMALL) return utf8Decoder.decode(bytes);
  if (node.isAscii(bytes)) return asBuffer(node, bytes).toString("latin1");
  return node.transcode(bytes, "utf8", "utf16le").toString("utf16le");
}

/** Decodes bytes that may be invalid, for an excerpt in an error message. */
export function decodeUtf8Lossy(bytes: Uint8Array): string {
  return utf8Decoder.decode(bytes);
}

let scratch = new Uint8Array(0);

/** Text as UTF-8, with U+FFFD for each lone surrogate. The next call may overwrite the returned bytes. */
export function encodeUtf8(text: string): Uint8Array {
  if (text.length > LONGEST_REUSED) return utf8Encoder.encode(text);
  if (scratch.length < 3 * text.length) scratch = new Uint8Array(3 * LONGEST_REUSED);
  return scratch.subarray(0, utf8Encoder.encodeInto(text, scratch).written);
}

/** Whether the UTF-8 may contain U+FFFD. Returns true without searching if no fast search is available. */
export function mayHaveReplacement(bytes: Uint8Array): boolean {
  return node === null || bytes.length < SMALL || asBuffer(node, bytes).indexOf(REPLACEMENT) >= 0;
}

/** How many bytes text takes in UTF-8. */
export function utf8Length(text: string): number {
  let length = text.length;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 0x80) length += code < 0x800 || (code >= 0xd800 && code < 0xe000) ? 1 : 2;
  }
  return length;
}

const sequenceLength = (lead: number): number => (lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);

/** The number of bytes, not counting an incomplete character at the end. */
export function wholeCharactersLength(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) break;
    if (byte >= 0xc0) return sequenceLength(byte) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** The length of the longest prefix that is valid UTF-8. */
export function validUtf8Length(bytes: Uint8Array): number {
  const { length } = bytes;
  if (node !== null && length >= SMALL && node.isUtf8(bytes)) return length;
  let i = 0;
  while (i < length) {
    const lead = bytes[i];
    if (lead < 0x80) {
      i++;
      continue;
    }
    const end = i + sequenceLength(lead);
    if (lead < 0xc2 || lead > 0xf4 || end > length) return i;
    // The second byte rules out overlong forms, surrogates and what lies beyond U+10FFFF.
    const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
    const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
    if (bytes[i + 1] < lowest || bytes[i + 1] > highest) return i;
    for (let k = i + 2; k < end; k++) if ((bytes[k] & 0xc0) !== 0x80) return i;
    i = end;
  }
  return length;
}
