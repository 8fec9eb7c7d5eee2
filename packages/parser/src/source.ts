import { XmlError } from "@xmlpipe/receiver";
import type { Signal } from "./options";

type Chunk = string | Uint8Array;
type Step = { done?: boolean; value?: Chunk };

interface WebStream {
  getReader(): { read(): Promise<Step>; cancel(): Promise<void>; releaseLock(): void };
}

/** A document's text or bytes, any iterable or async iterable of them (so a Node stream), or a web ReadableStream. */
export type XmlSource = Chunk | Iterable<Chunk> | AsyncIterable<Chunk> | WebStream;

/** The most that a stream function parses before it lets its consumer catch up. */
const CHUNK_SIZE = 64 * 1024;

/** The part of a chunk, of at most `size`, that starts at `start`. */
export function sliceChunk(chunk: Chunk, start: number, size: number): Chunk {
  if (start === 0 && chunk.length <= size) return chunk;
  return typeof chunk === "string" ? chunk.slice(start, start + size) : chunk.subarray(start, start + size);
}

function isChunk(value: unknown): value is Chunk {
  // Not instanceof, which fails for arrays from another realm.
  return (
    typeof value === "string" || (ArrayBuffer.isView(value) && (value as Uint8Array).BYTES_PER_ELEMENT === 1)
  );
}

function badInput(value: unknown, expected: string): XmlError {
  return new XmlError(
    "bad-input",
    `expected ${expected}, but got ${Object.prototype.toString.call(value).slice(8, -1)}`,
  );
}

/** Refuses anything but text and bytes, which a caller without types could pass. */
export function checkChunk(value: unknown): asserts value is Chunk {
  if (!isChunk(value)) throw badInput(value, "a string or a Uint8Array");
}

/** The name that a source gives itself, as those of `openFile` do. */
export function systemIdOf(source: XmlSource): string | null {
  const { systemId } = source as { systemId?: unknown };
  return typeof systemId === "string" ? systemId : null;
}

interface Opened {
  next(): Step | Promise<Step>;
  /** Lets go of the source; `finished` tells whether it ran out by itself. */
  release(finished: boolean): unknown;
}

function open(source: XmlSource): Opened {
  if (isChunk(source)) return open([source]);
  const object = Object(source) as Exclude<XmlSource, Chunk>;
  if ("getReader" in object) {
    const reader = object.getReader();
    return {
      next: () => reader.read(),
      release(finished) {
        const cancelled = finished ? null : reader.cancel();
        reader.releaseLock();
        return cancelled;
      },
    };
  }
  if (!(Symbol.asyncIterator in object || Symbol.iterator in object)) {
    throw badInput(source, "text, bytes, an iterable or a stream");
  }
  const iterator =
    Symbol.asyncIterator in object ? object[Symbol.asyncIterator]() : object[Symbol.iterator]();
  return {
    next: () => iterator.next() as Step | Promise<Step>,
    release(finished) {
      if (finished) return null;
      // A Node stream's iterator does not destroy it before the first read, or during one.
      const stream = object as { destroy?(): void; on?(event: "error", listener: () => void): void };
      stream.on?.("error", ignore);
      stream.destroy?.();
      return iterator.return?.();
    },
  };
}

function ignore(): void {
  // The run has its outcome already, and a fault in letting go must not replace it.
}

/** Reads any source on demand, in chunks of at most `CHUNK_SIZE`. */
export class ChunkReader {
  signal: Signal | undefined;
  private readonly source: Opened;
  private chunk: Chunk = "";
  private position = 0;
  private finished = false;
  private waiting = false;

  constructor(source: XmlSource) {
    this.source = open(source);
  }

  /** The next chunk, or null at the end. */
  async read(): Promise<Chunk | null> {
    while (this.position >= this.chunk.length) {
      if (this.signal?.aborted === true) throw this.signal.reason;
      this.waiting = true;
      const { done, value } = await this.unlessAborted(this.source.next());
      this.waiting = false;
      if (done === true) {
        this.finished = true;
        return null;
      }
      checkChunk(value);
      this.chunk = value;
      this.position = 0;
    }
    this.position += CHUNK_SIZE;
    return sliceChunk(this.chunk, this.position - CHUNK_SIZE, CHUNK_SIZE);
  }

  /** Lets go of the source. It never fails. */
  async release(): Promise<void> {
    const released = Promise.resolve()
      .then(() => this.source.release(this.finished))
      .catch(ignore);
    // A generator returns only after the read in progress, which may never end.
    await (this.waiting ? Promise.resolve() : released);
  }

  private async unlessAborted(step: Step | Promise<Step>): Promise<Step> {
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
