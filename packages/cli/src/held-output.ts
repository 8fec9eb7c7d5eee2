import { promises } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { toFileError } from "./failures";

const MOST_IN_MEMORY = 2 ** 23;

/** Opens a temporary file and unlinks it at once, so that it disappears when it is closed or the process ends. */
async function scratchFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `xmlpipe-${crypto.randomUUID()}`);
  const file = await promises.open(path, "wx+", 0o600);
  await promises.rm(path);
  return file;
}

/**
 * Buffers chunks until `isWanted` returns true or the chunks end; if they throw first, nothing is output. This is for
 * a destination such as standard output, where a write cannot be undone. Beyond 8 MiB, the buffer moves to a temporary
 * file.
 */
export async function* heldUntil(
  isWanted: () => boolean,
  chunks: AsyncIterable<Uint8Array>,
): AsyncIterable<Uint8Array> {
  let held: Uint8Array[] = [];
  let size = 0;
  let file: FileHandle | undefined;
  const lengths: number[] = [];
  async function* release(): AsyncIterable<Uint8Array> {
    // Read back with the original chunk boundaries, so that no character is split.
    let position = 0;
    for (const length of lengths.splice(0)) {
      const chunk = new Uint8Array(length);
      await file?.read(chunk, 0, length, position);
      position += length;
      yield chunk;
    }
    yield* held.splice(0);
  }
  try {
    for await (const chunk of chunks) {
      held.push(chunk);
      if (isWanted()) {
        yield* release();
        continue;
      }
      size += chunk.length;
      if (size > MOST_IN_MEMORY) {
        file ??= await scratchFile();
        await file.writeFile(Buffer.concat(held));
        lengths.push(...held.map(({ length }) => length));
        held = [];
        size = 0;
      }
    }
    yield* release();
  } catch (error) {
    throw toFileError(error, "write in", tmpdir());
  } finally {
    await file?.close();
  }
}
