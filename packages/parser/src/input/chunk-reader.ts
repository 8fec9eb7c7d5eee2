import type { Signal } from "../run/options";
import { checkChunk, type Chunk, sliceChunk } from "../text/chunks";
import { asChunk, type NodeStream, open, type Opened, type XmlSource } from "./source";

/** The most that a stream function parses before it lets its consumer catch up. */
const CHUNK_SIZE = 64 * 1024;

/** How many milliseconds a run that has a signal may keep timers waiting. */
const LONGEST_TURN = 10;

function ignore(): void {
  // The run has its outcome already, and a fault in letting go must not replace it.
}

/** Lets timers run. A source in memory needs only microtasks, which would keep a timeout from ever firing. */
function nextTurn(): Promise<void> {
  const { setImmediate = setTimeout } = globalThis as { setImmediate?: (callback: () => void) => unknown };
  return new Promise((resolve) => void setImmediate(resolve));
}

/** Reads any source on demand, in chunks of at most `CHUNK_SIZE`. */
export class ChunkReader {
  signal: Signal | undefined;
  private opened: Opened | null = null;
  private chunk: Chunk = "";
  private position = 0;
  private finished = false;
  private waiting = false;
  private released: Promise<unknown> | null = null;
  private turnEnds = 0;

  constructor(readonly source: XmlSource) {
    // A Node stream that fails while nobody listens ends the process. Its iterator still throws the error later.
    const stream = Object(source) as NodeStream;
    if (stream.destroy !== undefined) stream.on?.("error", ignore);
  }

  /** The next chunk, or null at the end. */
  async read(): Promise<Chunk | null> {
    for (;;) {
      if (this.signal !== undefined && Date.now() >= this.turnEnds) {
        if (this.turnEnds > 0) await nextTurn();
        this.turnEnds = Date.now() + LONGEST_TURN;
      }
      if (this.signal?.aborted === true) throw this.signal.reason;
      if (this.position < this.chunk.length) break;
      if (this.finished) return null;
      const step = (this.opened ??= open(this.source)).next();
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

  /** Lets go of the source, even before the first read or during one. It never fails. A web stream is told the `reason`. */
  async release(reason?: unknown): Promise<void> {
    this.released ??= Promise.resolve()
      .then(() => (this.opened ??= open(this.source)).release(this.finished, reason))
      .catch(ignore);
    // A generator returns only after the read in progress, which may never end.
    await (this.waiting ? Promise.resolve() : this.released);
  }

  /**
   * Hands on what a generator makes of this reader's chunks. Unlike the generator's own `return`, the result's
   * releases the source before the first step too, and while a read is stalled.
   */
  feeding<T>(steps: AsyncGenerator<T>): AsyncIterableIterator<T> {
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
