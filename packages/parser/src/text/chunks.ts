import { XmlError } from "@xmlpipe/core";

/** A piece of input. */
export type Chunk = string | Uint8Array;

/** The part of a chunk, of at most `size`, that starts at `start`. */
export function sliceChunk(chunk: Chunk, start: number, size: number): Chunk {
  if (start === 0 && chunk.length <= size) return chunk;
  return typeof chunk === "string" ? chunk.slice(start, start + size) : chunk.subarray(start, start + size);
}

export function isChunk(value: unknown): value is Chunk {
  // Not instanceof, which fails for arrays from another realm.
  return (
    typeof value === "string" || (ArrayBuffer.isView(value) && (value as Uint8Array).BYTES_PER_ELEMENT === 1)
  );
}

export function badInput(value: unknown, expected: string): XmlError {
  return new XmlError(
    "bad-input",
    `expected ${expected}, but got ${Object.prototype.toString.call(value).slice(8, -1)}`,
  );
}

/** Throws unless the value is text or bytes. A JavaScript caller could pass anything. */
export function checkChunk(value: unknown): asserts value is Chunk {
  if (!isChunk(value)) throw badInput(value, "a string or a Uint8Array");
}

/** Splits a chunk after each `?>`, because an XML declaration may change the encoding or the version there. */
export function* cutAfterDeclarations<Chunk extends string | Uint8Array>(chunk: Chunk): Iterable<Chunk> {
  const whole: string | Uint8Array = chunk;
  const find = (character: string, from: number): number =>
    typeof whole === "string" ? whole.indexOf(character, from) : whole.indexOf(character.charCodeAt(0), from);
  const closes = (at: number): boolean => whole[at] === ">" || whole[at] === 0x3e;
  // The ? may have been the end of the chunk before.
  let start = closes(0) ? 1 : 0;
  if (start > 0) yield sliceChunk(chunk, 0, 1) as Chunk;
  for (let at = find("?", start); at >= 0; at = find("?", at + 1)) {
    if (!closes(at + 1)) continue;
    yield sliceChunk(chunk, start, at + 2 - start) as Chunk;
    start = at + 2;
  }
  if (start < chunk.length) yield sliceChunk(chunk, start, chunk.length) as Chunk;
}
