import type { ByteReader } from "./byte-reader";

/** Node's module, which a browser's bundle must not import. */
export type Zlib = typeof import("node:zlib");

/** zlib's stream, driven one write at a time. */
class Inflater {
  readonly stream: ReturnType<Zlib["createInflateRaw"]>;
  /** How many bytes it has given. */
  length = 0;
  private wake = (): void => undefined;

  constructor(zlib: Zlib) {
    this.stream = zlib.createInflateRaw({ chunkSize: 64 * 1024 });
    for (const event of ["readable", "error"]) this.stream.on(event, () => this.wake());
  }

  /** Inflates these bytes, no faster than the result is consumed. */
  async *inflate(bytes: Uint8Array): AsyncIterable<Uint8Array> {
    const { stream } = this;
    const state = { written: false };
    stream.write(bytes, () => {
      state.written = true;
      this.wake();
    });
    for (;;) {
      const chunk = stream.read() as Uint8Array | null;
      if (chunk !== null) {
        this.length += chunk.length;
        yield chunk;
      } else if (stream.errored) throw stream.errored;
      else if (state.written) return;
      else await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }
}

async function drain(chunks: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const _ of chunks);
}

/**
 * Inflates one deflate stream, and leaves the input just after it, or at its own end if it is cut short.
 *
 * At a fault, zlib drops what it has inflated in the same call. So a second inflater follows one chunk behind, and
 * goes through the faulty chunk byte by byte to get that too.
 */
export async function* inflate(input: ByteReader, zlib: Zlib): AsyncIterable<Uint8Array> {
  const [leader, follower] = [new Inflater(zlib), new Inflater(zlib)];
  let following = Promise.resolve();
  try {
    for (let bytes; (bytes = await input.read()).length > 0;) {
      const start = leader.stream.bytesWritten;
      const used = (): number => leader.stream.bytesWritten - start;
      try {
        yield* leader.inflate(bytes);
      } catch (error) {
        await following;
        yield* beyond(leader.length, follower, bytes, used());
        throw error;
      }
      if (used() < bytes.length) {
        input.unread(bytes.subarray(used()));
        return;
      }
      await following;
      // It cannot fail on bytes that the leader has taken, unless it is destroyed.
      following = drain(follower.inflate(new Uint8Array(bytes))).catch(() => undefined);
    }
  } finally {
    for (const { stream } of [leader, follower]) stream.destroy();
  }
}

/** Recovers output from a damaged chunk with the second inflater, skipping the `delivered` bytes. The chunk is valid up to `sound`. */
async function* beyond(
  delivered: number,
  follower: Inflater,
  bytes: Uint8Array,
  sound: number,
): AsyncIterable<Uint8Array> {
  for (let start = 0, end = Math.max(1, sound); start < bytes.length; start = end++) {
    for await (const chunk of follower.inflate(bytes.subarray(start, end))) {
      const fresh = follower.length - delivered;
      if (fresh > 0) yield chunk.subarray(Math.max(0, chunk.length - fresh));
    }
  }
}
