import { XmlError } from "@xmlpipe/receiver";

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

/** Refuses anything but text and bytes, which a caller without types could pass. */
export function checkChunk(value: unknown): asserts value is Chunk {
  if (!isChunk(value)) throw badInput(value, "a string or a Uint8Array");
}
