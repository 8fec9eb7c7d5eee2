import { produce } from "@xmlpipe/pipeline";
import type { Receiver } from "@xmlpipe/receiver";
import type { Input } from "./input";

const BATCH = 64 * 1024;
const LINE_FEED = Uint8Array.of(0x0a);

/**
 * Parses an input, and yields after each chunk so that the caller can print what the receiver has collected. On an
 * error it yields true once, and then throws.
 */
export const parseWithPauses = ({ source, options }: Input, receiver: Receiver): AsyncIterable<boolean> =>
  produce<boolean>(source, (pause) => ({ receiver, options, flush: pause }));

/** A line without its line feed: text, or UTF-8 in pieces. */
export type Line = string | readonly Uint8Array[];

/** Joins lines into batches of about 64 KiB, to save writes. One string for all the lines could be too long. */
export function* inBatches<T>(items: Iterable<T>, lineFor: (item: T) => Line): Iterable<string | Uint8Array> {
  const batch = new Batch();
  for (const item of items) {
    const line = lineFor(item);
    for (const piece of typeof line === "string" ? [line] : line) {
      // A long piece is not joined to anything, which would copy it.
      if (batch.size > 0 && batch.size + piece.length > BATCH) yield batch.take();
      if (piece.length >= BATCH) yield piece;
      else batch.add(piece);
    }
    batch.add(typeof line === "string" ? "\n" : LINE_FEED);
  }
  if (batch.size > 0) yield batch.take();
}

/** A buffer for pieces of output. Its content is `bytes` followed by `text`. */
class Batch {
  size = 0;
  private bytes: Uint8Array[] = [];
  private text = "";

  add(piece: string | Uint8Array): void {
    this.size += piece.length;
    if (typeof piece === "string") {
      this.text += piece;
      return;
    }
    if (this.text !== "") this.bytes.push(Buffer.from(this.text));
    this.text = "";
    this.bytes.push(piece);
  }

  take(): string | Uint8Array {
    const { bytes, text } = this;
    this.size = 0;
    this.bytes = [];
    this.text = "";
    return bytes.length === 0 ? text : Buffer.concat([...bytes, Buffer.from(text)]);
  }
}
