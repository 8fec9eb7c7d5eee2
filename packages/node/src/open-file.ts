import { type Bytes, checkValue, either, STRING, withMethod } from "@xmlpipe/core";
import type { XmlSource } from "@xmlpipe/parser";
import { decompressWith } from "@xmlpipe/pipeline";
import { readChunks } from "./files/reading";

const PATH = either(STRING, withMethod("toJSON", "a URL"));

/**
 * Returns a file's bytes as a source, decompressed if the file is gzip. The file is opened only when the source is
 * read. The parser uses the path as the system id.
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

/** A source's bytes, decompressed if they start with gzip's magic number. `systemId` names the source in errors. */
export function decompress(source: XmlSource, systemId?: string): AsyncIterable<Bytes> {
  return decompressWith(() => import("node:zlib"), source, systemId);
}
