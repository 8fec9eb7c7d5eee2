/** A `Uint8Array` on a plain `ArrayBuffer`, as `Response`, `Blob` and `crypto.subtle` want it. */
// TypeScript before 5.7 cannot read `Uint8Array<ArrayBuffer>`.
export type Bytes = ReturnType<typeof Uint8Array.of>;

export const NO_BYTES = new Uint8Array(0);

/** Copies several byte arrays into one new array. */
export function joinBytes(parts: readonly ArrayLike<number>[]): Bytes {
  const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Joins two byte arrays. If `first` is empty, returns `second` itself, not a copy. */
export function concat(first: Uint8Array, second: Uint8Array): Uint8Array {
  return first.length === 0 ? second : joinBytes([first, second]);
}

/** The same bytes, copied only if they are on a `SharedArrayBuffer`. */
export function unshared(bytes: Uint8Array): Bytes {
  return bytes.buffer[Symbol.toStringTag] === "SharedArrayBuffer" ? new Uint8Array(bytes) : (bytes as Bytes);
}

/** A copy of the bytes from `start` on, since a caller may reuse its buffer. */
export function keep(bytes: Uint8Array, start: number): Uint8Array {
  return start === bytes.length ? NO_BYTES : new Uint8Array(bytes.subarray(start));
}

/** Decodes the first `length` bytes as ISO-8859-1, in which each byte is its own code point. */
export function latin1(bytes: Uint8Array, length = bytes.length): string {
  let text = "";
  // In steps, because each byte is an argument on the stack.
  for (let i = 0, end = Math.min(length, bytes.length); i < end;) {
    const codes = new Array<number>(Math.min(end - i, 8192));
    for (let k = 0; k < codes.length; k++) codes[k] = bytes[i++];
    text += String.fromCharCode(...codes);
  }
  return text;
}

/** `0xE9` for 233. */
export function byteName(byte: number): string {
  return `0x${byte.toString(16).toUpperCase().padStart(2, "0")}`;
}
