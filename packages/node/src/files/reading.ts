import { createReadStream } from "node:fs";
import { isSpecial } from "./destination";

/** A file's bytes. When the loop is left, a regular file has been closed, since Windows cannot replace one that is open. */
export async function* readChunks(path: string): AsyncIterable<Uint8Array> {
  const stream = createReadStream(path);
  const closed = new Promise<void>((resolve) => stream.once("close", resolve));
  try {
    yield* stream;
  } finally {
    // A pipe may never finish the read in progress.
    if (!isSpecial(path)) await closed;
  }
}
