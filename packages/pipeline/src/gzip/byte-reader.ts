import { joinBytes, NO_BYTES, wrongValue } from "@xmlpipe/core";
import type { ChunkReader } from "@xmlpipe/parser";

/** Reads bytes with a look ahead. What it returns is short, or empty, only at the end of the input. */
export class ByteReader {
  private ahead: Uint8Array = NO_BYTES;

  constructor(private readonly chunks: ChunkReader) {}

  /** Whatever comes next. */
  async read(): Promise<Uint8Array> {
    const { ahead } = this;
    this.ahead = NO_BYTES;
    if (ahead.length > 0) return ahead;
    const chunk = (await this.chunks.read()) ?? NO_BYTES;
    if (typeof chunk === "string") throw wrongValue(chunk, "a chunk to decompress", "bytes", "bad-input");
    return chunk;
  }

  /** Puts back the end of what was just read. */
  unread(bytes: Uint8Array): void {
    this.ahead = bytes;
  }

  /** The next bytes, which stay to be read. */
  async peek(length: number): Promise<Uint8Array> {
    let bytes = await this.read();
    while (bytes.length > 0 && bytes.length < length) {
      // A copy, since the source may fill its buffer again.
      bytes = new Uint8Array(bytes);
      const more = await this.read();
      if (more.length === 0) break;
      bytes = joinBytes([bytes, more]);
    }
    this.ahead = bytes;
    return bytes.subarray(0, length);
  }

  /** The next bytes. */
  async take(length: number): Promise<Uint8Array> {
    const bytes = await this.peek(length);
    this.ahead = this.ahead.subarray(length);
    return bytes;
  }

  /** Skips bytes while they pass a test. */
  async skipWhile(test: (byte: number) => boolean): Promise<void> {
    for (let bytes; (bytes = await this.read()).length > 0;) {
      const end = bytes.findIndex((byte) => !test(byte));
      if (end >= 0) {
        this.unread(bytes.subarray(end));
        return;
      }
    }
  }
}
