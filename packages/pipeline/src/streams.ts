import { ARRAY, checkOptions, type Kind, RECORD, XmlError } from "@xmlpipe/errors";
import { parse, type ParseOptions, type XmlSource } from "@xmlpipe/parser";
import { ChunkReader, parseInSteps, type Target } from "@xmlpipe/parser/internal";
import { parseElementPath, PATH_OPTIONS } from "@xmlpipe/path";
import { preserving } from "@xmlpipe/preserve";
import { chain, type Receiver, type Stage } from "@xmlpipe/receiver";
import type { PathOptions, XmlElement } from "@xmlpipe/select";
import { collect, collectRoots } from "@xmlpipe/select/internal";
import type { OutputOptions } from "@xmlpipe/serializer";
import { type Destination, gatherText, Serialization } from "@xmlpipe/serializer/internal";

/** How to parse, and how to write. */
export interface TransformOptions extends ParseOptions {
  /** The serializer's options. */
  readonly output?: OutputOptions;
}

/** How to parse, and how to read the path. */
export interface RecordOptions extends ParseOptions, PathOptions {
  /** Stages that the events pass through before records are built of them. */
  readonly stages?: readonly Stage[];
}

/** Parts the options that `kinds` names from the rest, which are the parser's. */
function splitOptions<Options extends ParseOptions>(
  options: Options,
  kinds: Readonly<Record<string, Kind>>,
): [own: Options, forParser: ParseOptions] {
  checkOptions(options, kinds);
  const parts: [Record<string, unknown>, Record<string, unknown>] = [{}, {}];
  for (const name in options) parts[name in kinds ? 0 : 1][name] = options[name];
  return parts as [Options, ParseOptions];
}

const RECORD_OPTIONS = { ...PATH_OPTIONS, stages: ARRAY };
const TRANSFORM_OPTIONS = { output: RECORD };

/** A receiver that makes items. */
interface Producer extends Target {
  /** Hands over what it holds that is complete: after each chunk, and with `failed` after a fault. */
  flush?(failed: boolean): void;
}

/** Parses a chunk only when the consumer has taken all the items of the last. Items come before the error that follows them. */
function produce<T>(source: XmlSource, make: (emit: (item: T) => void) => Producer): AsyncIterable<T> {
  const reader = new ChunkReader(source);
  return reader.feeding(itemsOf(reader, make));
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

/** A serializer, and the receiver that feeds it through stages. */
function writingThrough(
  stages: readonly Stage[],
  destination: Destination,
  options: OutputOptions,
): [Serialization, Receiver] {
  const [serializer, first] =
    options.preserve === true ? preserving(destination, options) : [new Serialization(destination, options)];
  const head = chain(stages, serializer.head);
  return [serializer, first?.(head) ?? head];
}

/**
 * Parses a source, passes it through stages and gives the result as bytes, for `for await`, Node's `stream.pipeline`
 * or a web stream. It reads on only as fast as the chunks are taken, and leaving the loop releases the source.
 */
export function transform(
  source: XmlSource,
  stages: readonly Stage[],
  options: TransformOptions = {},
): AsyncIterable<Uint8Array> {
  return produce<Uint8Array>(source, (emit) => {
    const [{ output }, parsing] = splitOptions(options, TRANSFORM_OPTIONS);
    const [serializer, receiver] = writingThrough(stages, { bytes: emit }, output ?? {});
    return {
      receiver,
      options: parsing,
      // Ending an open tag at each chunk would make the output depend on where chunks are cut.
      flush: () => serializer.handOn(),
      onStall: () => (serializer.holdsRootTag ? () => serializer.flush() : null),
    };
  });
}

/** `transform` for a document in memory. */
export function transformString(
  xml: string | Uint8Array,
  stages: readonly Stage[],
  options: TransformOptions = {},
): string {
  const [{ output }, parsing] = splitOptions(options, TRANSFORM_OPTIONS);
  return gatherText((destination) =>
    parse(xml, writingThrough(stages, destination, output ?? {})[1], parsing),
  );
}

/**
 * Each element that a path selects, in document order, nested ones too. It reads on only as fast as the records are
 * taken, and leaving the loop releases the source. Those that were complete before a fault come before its error.
 */
export function records(
  source: XmlSource,
  path: string,
  options: RecordOptions = {},
): AsyncIterable<XmlElement> {
  return produce<XmlElement>(source, (emit) => {
    const [{ stages, ...pathOptions }, parsing] = splitOptions(options, RECORD_OPTIONS);
    const receiver = collect(parseElementPath(path, "records"), pathOptions, (match) =>
      emit(match as XmlElement),
    );
    return {
      receiver: chain(stages ?? [], receiver),
      options: parsing,
      flush(failed) {
        if (failed) receiver.flush();
      },
    };
  });
}

/** The root element of a document that is in memory. Comments and instructions outside it are no part of it. */
export function parseDocument(input: string | Uint8Array, options: RecordOptions = {}): XmlElement {
  const [{ stages, ...pathOptions }, parsing] = splitOptions(options, RECORD_OPTIONS);
  if (parsing.fragment === true) {
    throw new XmlError("bad-option", 'a fragment has no root element; read it with records(input, "/*")');
  }
  const roots: XmlElement[] = [];
  parse(
    input,
    chain(
      stages ?? [],
      collectRoots(pathOptions, (root) => roots.push(root)),
    ),
    parsing,
  );
  if (roots.length === 1) return roots[0];
  const reason = `parseDocument needs one root element, and got ${roots.length}; read them with records(input, "/*")`;
  throw new XmlError(roots.length === 0 ? "no-root" : "multiple-roots", reason, {
    systemId: parsing.systemId,
  });
}
