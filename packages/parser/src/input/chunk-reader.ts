import type { Signal } from "../run/options";
import { checkChunk, type Chunk, sliceChunk } from "../text/chunks";
import { asChunk, type NodeStream, openSource, type SourceReader, type XmlSource } from "./source";

/** The most that a stream function parses before it lets its consumer catch up. */
const CHUNK_SIZE = 64 * 1024;

/** How many milliseconds a run with an abort signal may block the event loop. */
const MAX_BLOCKING_MS = 10;

function ignore(): void {
  // The run already has its result or its error, and an error from releasing the source must not replace that.
}

/** Lets timers run. A source in memory needs only microtasks, which would keep a timeout from ever firing. */
function nextTurn(): Promise<void> {
  const { setImmediate = setTimeout } = globalThis as { setImmediate?: (callback: () => void) => unknown };
  return new Promise((resolve) => void setImmediate(resolve));
}

/** Reads any source on demand, in chunks of at most `CHUNK_SIZE`. */
export class ChunkReader {
  signal: Signal | undefined;
  private opened: SourceReader | null = null;
  private chunk: Chunk = "";
  private position = 0;
  private finished = false;
  private waiting = false;
  private released: Promise<unknown> | null = null;
  private turnEnds = 0;

  constructor(readonly source: XmlSource) {
    // An "error" event without a listener ends the Node process. The stream's iterator still throws the error later.
    const stream = Object(source) as NodeStream;
    if (stream.destroy !== undefined) stream.on?.("error", ignore);
  }

  /** The next chunk, or null at the end. */
  async read(): Promise<Chunk | null> {
    for (;;) {
      if (this.signal !== undefined && Date.now() >= this.turnEnds) {
        if (this.turnEnds > 0) await nextTurn();
        this.turnEnds = Date.now() + MAX_BLOCKING_MS;
      }
      if (this.signal?.aborted === true) throw this.signal.reason;
      if (this.position < this.chunk.length) break;
      if (this.finished) return null;
      const step = (this.opened ??= openSource(this.source)).next();
      this.waiting = true;
      const { done, value } = await this.unlessAborted(step);
      this.waiting = false;
      if (done === true) {
        this.finished = true;
        return null;
      }
      const chunk = asChunk(value);
      checkChunk(chunk);
      this.chunk = chunk;
      this.position = 0;
    }
    this.position += CHUNK_SIZE;
    return sliceChunk(this.chunk, this.position - CHUNK_SIZE, CHUNK_SIZE);
  }

  /** Waits for the next chunk, and leaves it to be read. */
  async prefetch(): Promise<void> {
    if ((await this.read()) !== null) this.position -= CHUNK_SIZE;
  }

  /**
   * Releases the source, even before the first read or during one. Never rejects. A web stream is cancelled with
   * `reason`.
   */
  async release(reason?: unknown): Promise<void> {
    this.released ??= Promise.resolve()
      .then(() => (this.opened ??= openSource(this.source)).release(this.finished, reason))
      .catch(ignore);
    // A generator's `return` waits for the read in progress, which may never end. So don't wait for it during a read.
    await (this.waiting ? Promise.resolve() : this.released);
  }

  /**
   * Wraps a generator that consumes this reader, so that stopping the iteration always releases the source. A
   * generator's own `return` cannot do that before the first `next`, or while a read is stalled.
   */
  releasedWith<T>(steps: AsyncGenerator<T>): AsyncIterableIterator<T> {
    const stop = async (): Promise<IteratorResult<T>> => {
      const isStalled = this.waiting;
      await this.release();
      const returned = steps.return(undefined).catch(ignore);
      if (!isStalled) await returned;
      return { done: true, value: undefined };
    };
    return {
      next: () => steps.next(),
      return: stop,
      async throw(error: unknown) {
        await stop();
        throw error;
      },
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  /** Waits for a promise, or throws the signal's reason if that comes first. */
  async unlessAborted<T>(step: T | Promise<T>): Promise<T> {
    const { signal } = this;
    if (signal === undefined) return step;
    let abort = ignore;
    const aborted = new Promise<null>((resolve) => (abort = () => resolve(null)));
    signal.addEventListener("abort", abort);
    if (signal.aborted) abort();
    try {
      const result = await Promise.race([step, aborted]);
      if (result === null) throw signal.reason;
      return result;
    } finally {
      signal.removeEventListener("abort", abort);
    }
  }
}
