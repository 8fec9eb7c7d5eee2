import { XmlError } from "@xmlpipe/receiver";
import type { Signal } from "../run/options";
import { badInput, checkChunk, type Chunk, isChunk, sliceChunk } from "../text/chunks";

type Step = { done?: boolean; value?: Chunk };

/** A `ReadableStream`, as far as it is used, so that no DOM types are needed. */
interface WebStream {
  getReader(): { read(): Promise<Step>; cancel(reason?: unknown): Promise<void>; releaseLock(): void };
}

interface NodeStream {
  destroy?(): void;
  on?(event: "error", listener: () => void): void;
}

/** A `Blob` or a `File`. */
interface BlobLike {
  readonly size: number;
  stream(): WebStream;
}

/** What `fetch` gives. */
interface ResponseLike {
  readonly status: number;
  readonly statusText: string;
  readonly url: string;
  readonly headers: { get(name: string): string | null };
  readonly bodyUsed: boolean;
  readonly body: WebStream | AsyncIterable<Chunk> | null;
}

/**
 * A document's text or bytes, any iterable or async iterable of them (so a Node stream), a web ReadableStream, an
 * ArrayBuffer, a Blob or File, or the Response of a `fetch`.
 */
export type XmlSource =
  Chunk | Iterable<Chunk> | AsyncIterable<Chunk> | WebStream | ArrayBuffer | BlobLike | ResponseLike;

/** The most that a stream function parses before it lets its consumer catch up. */
const CHUNK_SIZE = 64 * 1024;

/** How many milliseconds a run that has a signal may keep timers waiting. */
const LONGEST_TURN = 10;

const isResponse = (source: unknown): source is ResponseLike =>
  "bodyUsed" in Object(source) && "status" in Object(source);
const isBlob = (source: unknown): source is BlobLike =>
  "size" in Object(source) && typeof (source as Partial<BlobLike>).stream === "function";

/** The key under which a source that wraps another passes on that one's encoding. */
export const ENCODING = Symbol("encoding");

/** What a source says of itself: a Response its address and charset, a File its name, and `openFile` its path. */
export function describeSource(source: XmlSource): { systemId: string | null; encoding: string | undefined } {
  if (isResponse(source)) {
    const charset = /;\s*charset\s*=\s*["']?([^\s;"']+)/i.exec(source.headers.get("content-type") ?? "");
    return { systemId: source.url || null, encoding: charset?.[1] };
  }
  const {
    name,
    systemId = isBlob(source) ? name : null,
    [ENCODING]: encoding,
  } = Object(source) as { name?: unknown; systemId?: unknown; [ENCODING]?: string };
  return { systemId: typeof systemId === "string" ? systemId : null, encoding };
}

interface Opened {
  next(): Step | Promise<Step>;
  /** Lets go of the source; `finished` tells whether it ran out by itself. */
  release(finished: boolean, reason: unknown): unknown;
}

function open(source: XmlSource): Opened {
  if (isChunk(source)) return open([source]);
  if (isResponse(source)) return openResponse(source);
  if (isBlob(source)) return open(source.stream());
  if (Object.prototype.toString.call(source) === "[object ArrayBuffer]") {
    return open(new Uint8Array(source as ArrayBuffer));
  }
  const object = Object(source) as Iterable<Chunk> | AsyncIterable<Chunk> | WebStream;
  if ("getReader" in object) {
    const reader = object.getReader();
    return {
      next: () => reader.read(),
      release(finished, reason) {
        const cancelled = finished ? null : reader.cancel(reason);
        reader.releaseLock();
        return cancelled;
      },
    };
  }
  if (!(Symbol.asyncIterator in object || Symbol.iterator in object)) {
    throw badInput(source, "text, bytes, an iterable, a stream, a Blob or a Response");
  }
  const iterator =
    Symbol.asyncIterator in object ? object[Symbol.asyncIterator]() : object[Symbol.iterator]();
  return {
    next: () => iterator.next() as Step | Promise<Step>,
    release(finished) {
      if (finished) return null;
      // A Node stream's iterator does not destroy it before the first read, or during one.
      (object as NodeStream).destroy?.();
      return iterator.return?.();
    },
  };
}

function openResponse({ status, statusText, url, body, bodyUsed }: ResponseLike): Opened {
  const place = { systemId: url || null };
  if (bodyUsed) throw new XmlError("bad-input", "the body of this Response has been read already", place);
  const opened = open(body ?? []);
  if (status >= 200 && status < 300) return opened;
  const error = new XmlError("http-status", `the server answered ${status} ${statusText}`.trim(), place);
  return { ...opened, next: () => Promise.reject(error) };
}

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
      checkChunk(value);
      this.chunk = value;
      this.position = 0;
    }
    this.position += CHUNK_SIZE;
    return sliceChunk(this.chunk, this.position - CHUNK_SIZE, CHUNK_SIZE);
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
