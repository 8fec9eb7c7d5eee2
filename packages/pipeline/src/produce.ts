import { checkOptions, type Kind } from "@xmlpipe/core";
import { ChunkReader, parseInSteps, type ParseOptions, type Target, type XmlSource } from "@xmlpipe/parser";

/** Splits options into those that `kinds` lists and the rest, which go to the parser. */
export function splitOptions<Options extends ParseOptions>(
  options: Options,
  kinds: Readonly<Record<string, Kind>>,
): [own: Options, forParser: ParseOptions] {
  checkOptions(options, kinds);
  const parts: [Record<string, unknown>, Record<string, unknown>] = [{}, {}];
  for (const name in options) parts[name in kinds ? 0 : 1][name] = options[name];
  return parts as [Options, ParseOptions];
}

/** A receiver that makes items. */
interface Producer extends Target {
  /** Emits the complete items that the receiver still holds. It is called after each chunk; `failed` is true after an error. */
  flush?(failed: boolean): void;
}

/** Parses a chunk only when the consumer has taken all the items of the last. Items come before the error that follows them. */
export function produce<T>(source: XmlSource, make: (emit: (item: T) => void) => Producer): AsyncIterable<T> {
  const reader = new ChunkReader(source);
  return reader.releasedWith(itemsOf(reader, make));
}

async function* itemsOf<T>(
  reader: ChunkReader,
  make: (emit: (item: T) => void) => Producer,
): AsyncGenerator<T> {
  const items: T[] = [];
  const made: { producer?: Producer } = {};
  const steps = parseInSteps(reader, () => (made.producer = make((item) => items.push(item))));
  try {
    for (let done = false; !done;) {
      let failure: { error: unknown } | null = null;
      try {
        done = (await steps.next()).done === true;
      } catch (error) {
        failure = { error };
      }
      made.producer?.flush?.(failure !== null);
      for (const item of items.splice(0)) {
        if (reader.signal?.aborted === true) throw reader.signal.reason;
        yield item;
      }
      if (failure !== null) throw failure.error;
    }
  } finally {
    await steps.return(undefined);
  }
}
