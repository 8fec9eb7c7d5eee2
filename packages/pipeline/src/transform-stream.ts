import { type Bytes, webClass } from "@xmlpipe/core";
import type { Stage } from "@xmlpipe/receiver";
import { transform, type TransformOptions } from "./transform";

/** The platform's TransformStream where its types are known, so that ours need neither the DOM's nor Node's. */
type StreamPair = typeof globalThis extends { TransformStream: { prototype: infer Pair } }
  ? Pair
  : { readonly readable: AsyncIterable<Bytes>; readonly writable: object };

/** `transform` as a pair of web streams, for `pipeThrough` and Node's `pipeline`. It takes text or bytes, and gives bytes. */
export function transformStream(stages: readonly Stage[], options: TransformOptions = {}): StreamPair {
  const TransformStream = webClass("TransformStream");
  const ReadableStream = webClass("ReadableStream");
  const input = new TransformStream<string | Uint8Array, string | Uint8Array>();
  const chunks = transform(input.readable, stages, options)[Symbol.asyncIterator]();
  const readable = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const step = await chunks.next();
        if (step.done === true) controller.close();
        else controller.enqueue(step.value);
      },
      async cancel() {
        await chunks.return?.();
      },
    },
    // A failure would throw away what had been queued.
    { highWaterMark: 0 },
  );
  return { readable, writable: input.writable };
}
