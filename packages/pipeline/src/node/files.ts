import { createReadStream } from "node:fs";
import { checkValue, either, STRING, withMethod } from "@xmlpipe/errors";
import { ChunkReader } from "@xmlpipe/parser/internal";
import { ByteReader } from "./byte-reader";
import { gunzip, isGzip } from "./gzip";

const PATH = either(STRING, withMethod("toJSON", "a URL"));

/** A file's bytes as a source, decompressed if it is gzip. It opens when it is read, and gives the parser its path. */
export function openFile(path: string): AsyncIterable<Uint8Array> & { readonly systemId: string } {
  checkValue(path, PATH, "the path");
  async function* read(): AsyncIterable<Uint8Array> {
    const stream = createReadStream(path);
    const closed = new Promise<void>((resolve) => stream.once("close", resolve));
    try {
      yield* stream;
    } finally {
      await closed;
    }
  }
  return { systemId: path, [Symbol.asyncIterator]: () => decompress(read(), path)[Symbol.asyncIterator]() };
}

/** A stream's bytes, decompressed if they start as gzip does. `systemId` names it in errors. */
export function decompress(source: AsyncIterable<Uint8Array>, systemId?: string): AsyncIterable<Uint8Array> {
  const reader = new ChunkReader(source);
  async function* read(): AsyncGenerator<Uint8Array> {
    try {
      const input = new ByteReader(reader);
      if (isGzip(await input.peek(2))) yield* gunzip(input, systemId);
      else for (let chunk; (chunk = await input.read()).length > 0;) yield chunk;
    } finally {
      await reader.release();
    }
  }
  return reader.feeding(read());
}
