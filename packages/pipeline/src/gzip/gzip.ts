// RFC 1952's frame around the deflate data. Node's own gunzip loses its last output when the frame has a fault or
// anything follows it, and after a zero byte it ignores the rest of the file.
import { isSpace, XmlError } from "@xmlpipe/core";
import type { ByteReader } from "./byte-reader";
import { inflate, type Zlib } from "./inflate";

const enum Flag {
  HeaderCheck = 2,
  Extra = 4,
  Name = 8,
  Comment = 16,
  Reserved = 0xe0,
}

const DEFLATE = 8;

class Damage extends Error {}

/** Whether bytes start as gzip does. */
export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** CRC-32 for Node before 20.15, which has no `zlib.crc32`. */
function slowCrc32(bytes: Uint8Array, crc: number): number {
  crc = ~crc;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (-(crc & 1) & 0xedb88320);
  }
  return ~crc >>> 0;
}

async function take(input: ByteReader, length: number): Promise<DataView> {
  const bytes = await input.take(length);
  if (bytes.length < length) throw new Damage("it ends too early");
  return new DataView(bytes.buffer, bytes.byteOffset, length);
}

async function skipHeader(input: ByteReader): Promise<void> {
  const header = await take(input, 10);
  const flags = header.getUint8(3);
  if (header.getUint8(2) !== DEFLATE || (flags & Flag.Reserved) !== 0) {
    throw new Damage("its header is not known");
  }
  if ((flags & Flag.Extra) !== 0) await take(input, (await take(input, 2)).getUint16(0, true));
  for (const text of [Flag.Name, Flag.Comment]) {
    if ((flags & text) === 0) continue;
    await input.skipWhile((byte) => byte !== 0);
    await take(input, 1);
  }
  if ((flags & Flag.HeaderCheck) !== 0) await take(input, 2);
}

async function* member(input: ByteReader, zlib: Zlib): AsyncIterable<Uint8Array> {
  const { crc32 = slowCrc32 } = zlib as Partial<Zlib>;
  await skipHeader(input);
  let [crc, length] = [0, 0];
  for await (const chunk of inflate(input, zlib)) {
    crc = crc32(chunk, crc);
    length += chunk.length;
    yield chunk;
  }
  const trailer = await take(input, 8);
  if (trailer.getUint32(0, true) !== crc || trailer.getUint32(4, true) !== length % 2 ** 32) {
    throw new Damage("its checksum is wrong");
  }
}

/** The content of all members. White space and zero bytes may follow each. All that was inflated comes before an error. */
export async function* gunzip(
  input: ByteReader,
  zlib: Zlib,
  systemId: string | null,
): AsyncIterable<Uint8Array> {
  try {
    for (let head; (head = await input.peek(2)).length > 0;) {
      if (!isGzip(head)) throw new Damage("other bytes follow its end");
      yield* member(input, zlib);
      await input.skipWhile((byte) => byte === 0 || isSpace(byte));
    }
  } catch (error) {
    if (error instanceof Damage || String((error as { code?: unknown }).code).startsWith("Z_")) {
      throw damaged(error, systemId);
    }
    throw error;
  }
}

/** The error for a fault in gzip data. */
export function damaged(cause: unknown, systemId: string | null): XmlError {
  return new XmlError("bad-gzip", `the gzip data is damaged or truncated (${(cause as Error).message})`, {
    systemId,
    cause,
  });
}
