import { XmlError } from "@xmlpipe/core";
import { badInput, type Chunk, isChunk } from "../text/chunks";

type SourceChunk = Chunk | ArrayBuffer;
type Step = { done?: boolean; value?: SourceChunk };

/** The part of a `ReadableStream` that is used, spelt out so that no DOM types are needed. */
interface WebStream {
  getReader(): { read(): Promise<Step>; cancel(reason?: unknown): Promise<void>; releaseLock(): void };
}

/** The part of a Node stream that is used. */
export interface NodeStream {
  destroy?(): void;
  on?(event: "error", listener: () => void): void;
}

interface NodeRequest {
  iterator(options: { destroyOnReturn: boolean }): AsyncIterator<Chunk>;
  resume(): unknown;
}

/** A `Blob` or a `File`. */
interface BlobLike {
  readonly size: number;
  stream(): WebStream;
}

/** The `Request` that a server is given. */
interface RequestLike {
  readonly headers: { get(name: string): string | null };
  readonly bodyUsed: boolean;
  readonly body: WebStream | AsyncIterable<Chunk> | null;
}

/** What `fetch` gives. */
interface ResponseLike extends RequestLike {
  readonly status: number;
  readonly statusText: string;
  readonly url: string;
}

/**
 * A document's text or bytes, any iterable or async iterable of them (so a Node stream), a web ReadableStream, an
 * ArrayBuffer, a Blob or File, the Response of a `fetch`, or a Request.
 *
 * A Response's address names it in messages. The `charset` of an HTTP message is the encoding; an unknown one gives a
 * warning. For a gzip body, the charset counts only with an XML media type or `Content-Encoding: gzip`, and never
 * with `application/gzip`.
 *
 * After bad XML in a request, or when you leave the loop, the server can still answer. The rest of a Node request's
 * body is discarded; to stop the upload, answer with `Connection: close`.
 */
export type XmlSource =
  | SourceChunk
  | Iterable<SourceChunk>
  | AsyncIterable<SourceChunk>
  | WebStream
  | BlobLike
  | ResponseLike
  | RequestLike;

const isArrayBuffer = (value: unknown): value is ArrayBuffer =>
  Object.prototype.toString.call(value) === "[object ArrayBuffer]";
export const isBlob = (source: unknown): source is BlobLike =>
  "size" in Object(source) && typeof (source as Partial<BlobLike>).stream === "function";
export const isWebMessage = (source: unknown): source is RequestLike | ResponseLike =>
  "bodyUsed" in Object(source) && "headers" in Object(source);

/** A request that a Node server has received. A client's response has no method. */
const isNodeRequest = (source: object): source is NodeRequest =>
  "httpVersion" in source &&
  "iterator" in source &&
  typeof (source as { method?: unknown }).method === "string";

/** Wraps an ArrayBuffer in a Uint8Array, and returns any other value unchanged. */
export const asChunk = (value: unknown): unknown => (isArrayBuffer(value) ? new Uint8Array(value) : value);

/** A source that is being read. */
export interface SourceReader {
  next(): Step | Promise<Step>;
  /** Releases the source. `finished` is true if it was read to its end. */
  release(finished: boolean, reason: unknown): unknown;
}

/** Starts to read any source. */
export function openSource(source: XmlSource): SourceReader {
  if (isChunk(source) || isArrayBuffer(source)) return openSource([source]);
  if (isWebMessage(source)) return openMessage(source);
  if (isBlob(source)) return openSource(source.stream());
  const object = Object(source) as Iterable<Chunk> | AsyncIterable<Chunk> | WebStream;
  if (isNodeRequest(object)) return openNodeRequest(object);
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
    throw badInput(source, "text, bytes, an iterable, a stream, a Blob, a Response or a Request");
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

function openMessage(message: RequestLike | ResponseLike): SourceReader {
  const isResponse = "status" in message;
  const place = { systemId: (isResponse && message.url) || null };
  if (message.bodyUsed) {
    const kind = isResponse ? "Response" : "Request";
    throw new XmlError("bad-input", `the body of this ${kind} has been read already`, place);
  }
  const opened = openSource(message.body ?? []);
  if (!isResponse || (message.status >= 200 && message.status < 300)) return opened;
  const reason = `the server answered ${message.status} ${message.statusText}`.trim();
  const error = new XmlError("http-status", reason, place);
  return { ...opened, next: () => Promise.reject(error) };
}

/**
 * The server must still be able to answer, so the request is never destroyed. On release, the rest of the body is
 * discarded, as Node does for an unread body, because many clients read no answer until they have sent everything.
 */
function openNodeRequest(request: NodeRequest): SourceReader {
  const iterator = request.iterator({ destroyOnReturn: false });
  return {
    next: () => iterator.next(),
    async release() {
      await iterator.return?.();
      request.resume();
    },
  };
}
