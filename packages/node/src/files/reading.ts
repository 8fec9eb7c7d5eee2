import { createReadStream } from "node:fs";
import { isSpecialFile } from "./destination";

/**
 * Yields a file's bytes. A regular file is closed before the caller's loop ends, since Windows cannot replace an open
 * file.
 */
export async function* readChunks(path: string): AsyncIterable<Uint8Array> {
  const stream = createReadStream(path);
  const closed = new Promise<void>((resolve) => stream.once("close", resolve));
  try {
    yield* stream;
  } finally {
    // A pipe may never finish the read in progress.
    if (!isSpecialFile(path)) await closed;
  }
}
