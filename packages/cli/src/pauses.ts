import { createParser, type Receiver } from "@xmlpipe/pipeline";
import type { Input } from "./input";

const BATCH = 64 * 1024;

/**
 * Parses an input, and pauses after each chunk so that the caller can print what the receiver has gathered. A fault
 * gives one more pause, with true, before it is thrown.
 */
export async function* parseWithPauses(
  { source, options }: Input,
  receiver: Receiver,
): AsyncIterable<boolean> {
  const parser = (options.parser ?? createParser)(receiver, options);
  try {
    for await (const chunk of source) {
      parser.write(chunk);
      yield false;
    }
    parser.end();
  } catch (error) {
    yield true;
    throw error;
  }
  yield false;
}

/** A line without its end: text, or UTF-8 in pieces. */
export type Line = string | readonly Uint8Array[];

/** Lines, joined into pieces of a size that is worth a write. All at once, they may be too long for a string. */
export function* inBatches<T>(items: Iterable<T>, lineFor: (item: T) => Line): Iterable<string | Uint8Array> {
  let batch = "";
  for (const item of items) {
    const line = lineFor(item);
    if (typeof line === "string" && line.length < BATCH) batch += `${line}\n`;
    else {
      // A long line is not joined to anything, which would copy it.
      yield* [batch, line].flat();
      batch = "\n";
    }
    if (batch.length < BATCH) continue;
    yield batch;
    batch = "";
  }
  if (batch !== "") yield batch;
}
