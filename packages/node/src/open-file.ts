import { type Bytes, checkValue, either, STRING, withMethod } from "@xmlpipe/core";
import type { XmlSource } from "@xmlpipe/parser";
import { decompressWith } from "@xmlpipe/pipeline";
import { readChunks } from "./files/reading";

const PATH = either(STRING, withMethod("toJSON", "a URL"));

/**
 * A file's bytes as a source, decompressed if it is gzip. It opens when it is read, and gives the parser its path.
 *
 * @example
 * ```ts
 * import { records } from "xmlpipe";
 * import { openFile } from "xmlpipe/node";
 *
 * for await (const book of records(openFile("shop.xml.gz"), "book")) console.log(book.attributes.id);
 * ```
 *
 * ```text
 * b1
 * b2
 * ```
 */
export function openFile(path: string): AsyncIterable<Bytes> & { readonly systemId: string } {
  checkValue(path, PATH, "the path");
  return {
    systemId: path,
    [Symbol.asyncIterator]: () => decompress(readChunks(path), path)[Symbol.asyncIterator](),
  };
}

/** A source's bytes, decompressed if they start as gzip does. `systemId` names it in errors. */
export function decompress(source: XmlSource, systemId?: string): AsyncIterable<Bytes> {
  return decompressWith(() => import("node:zlib"), source, systemId);
}
