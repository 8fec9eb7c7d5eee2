import type { Readable, Writable } from "node:stream";

/** The three standard streams. */
export interface Streams {
  readonly stdin: Readable & { readonly isTTY?: boolean };
  readonly stdout: Writable & { readonly isTTY?: boolean };
  readonly stderr: Writable & { readonly isTTY?: boolean };
}

const DELAY = 1000;
const INTERVAL = 200;
const CLEAR_LINE = "\r\x1b[K";

/** Passes chunks through. After the first second, it shows on the terminal how much has been read. */
export async function* withProgress(
  source: AsyncIterable<Uint8Array>,
  label: string,
  size: number,
  terminal: Writable,
): AsyncIterable<Uint8Array> {
  let read = 0;
  let nextUpdate = Date.now() + DELAY;
  let shown = false;
  try {
    for await (const chunk of source) {
      read += chunk.length;
      if (Date.now() >= nextUpdate) {
        const share = size > 0 ? ` (${Math.floor((100 * read) / size)}%)` : "";
        terminal.write(`${CLEAR_LINE}${label}: ${(read / 1e6).toFixed(0)} MB${share}`);
        nextUpdate = Date.now() + INTERVAL;
        shown = true;
      }
      yield chunk;
    }
  } finally {
    if (shown) terminal.write(CLEAR_LINE);
  }
}
