import { type Bytes, unshared } from "@xmlpipe/core";
import { ChunkReader, describeSource, ENCODING, type XmlSource } from "@xmlpipe/parser";
import { ByteReader } from "./byte-reader";
import { damaged, gunzip, isGzip } from "./gzip";
import type { Zlib } from "./inflate";

/** The browser's own gunzip. It refuses anything after the first member. */
async function* gunzipInBrowser(input: ByteReader, systemId: string | null): AsyncIterable<Uint8Array> {
  const source: { failure?: { error: unknown } } = {};
  const packed = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const chunk = await input.read().catch((error: unknown) => {
        source.failure = { error };
        throw error;
      });
      if (chunk.length > 0) controller.enqueue(chunk.slice());
      else controller.close();
    },
  });
  const reader = packed.pipeThrough<Uint8Array>(new DecompressionStream("gzip")).getReader();
  try {
    for (let step; !(step = await reader.read()).done;) yield step.value;
  } catch (error) {
    throw source.failure === undefined ? damaged(error, systemId) : source.failure.error;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

/** `decompress`, with Node's zlib if there is one. That is loaded only for gzip, so that other runs start sooner. */
export function decompressWith(
  loadZlib: () => Promise<Zlib> | Zlib | undefined,
  source: XmlSource,
  given?: string,
): AsyncIterable<Bytes> {
  const reader = new ChunkReader(source);
  const own = describeSource(source);
  const systemId = given ?? own.systemId;
  async function* read(): AsyncGenerator<Bytes> {
    try {
      const input = new ByteReader(reader);
      if (isGzip(await input.peek(2))) {
        // The charset of a compressed file says nothing of the document in it.
        if (!own.encodingAppliesAfterGunzip) unpacked[ENCODING] = undefined;
        const zlib = await loadZlib();
        const chunks = zlib ? gunzip(input, zlib, systemId) : gunzipInBrowser(input, systemId);
        for await (const chunk of chunks) yield unshared(chunk);
      } else for (let chunk; (chunk = await input.read()).length > 0;) yield unshared(chunk);
    } finally {
      await reader.release();
    }
  }
  const unpacked = Object.assign(reader.releasedWith(read()), { systemId, [ENCODING]: own.encoding });
  return unpacked;
}

/**
 * A source's bytes, decompressed if they start as gzip does, in Node and in browsers. `systemId` names it in errors.
 *
 * If the data is damaged, Node yields all that can be unpacked before it throws. A browser cannot read several gzip
 * files that were joined into one.
 */
export function decompress(source: XmlSource, systemId?: string): AsyncIterable<Bytes> {
  const host = globalThis as { process?: { getBuiltinModule?(name: "node:zlib"): Zlib | undefined } };
  return decompressWith(() => host.process?.getBuiltinModule?.("node:zlib"), source, systemId);
}
