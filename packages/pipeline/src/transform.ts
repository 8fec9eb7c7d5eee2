import { type Bytes, RECORD } from "@xmlpipe/core";
import { parse, type ParseOptions, type XmlSource } from "@xmlpipe/parser";
import { preserving } from "@xmlpipe/preserve";
import { beforeOpen, INTERNAL, type Receiver, type Stage } from "@xmlpipe/receiver";
import { type Destination, gatherText, type OutputOptions, Serialization } from "@xmlpipe/serializer";
import { warningOfOutputOptions } from "./misplaced-options";
import { produce, splitOptions } from "./produce";
import { watchedChain } from "./watched-chain";

/** How to parse, and how to write. */
export interface TransformOptions extends ParseOptions {
  /** The serializer's options. */
  readonly output?: OutputOptions;
}

const TRANSFORM_OPTIONS = { output: RECORD };

/** A serializer, and the receiver that feeds it through stages. */
function writingThrough(
  stages: readonly Stage[],
  destination: Destination,
  options: OutputOptions,
  parsing: ParseOptions,
): [Serialization, Receiver] {
  const preserver = options.preserve === true ? preserving(destination, options) : null;
  const serializer = preserver?.serializer ?? new Serialization(destination, options);
  const head = watchedChain(stages, serializer.head, true);
  const hasLayout = (options.mixedContent ?? options.layout) !== undefined;
  const front = hasLayout ? beforeOpen(head, (pipe) => (pipe[INTERNAL].outputLayout = options)) : head;
  return [serializer, warningOfOutputOptions(preserver?.recorder(front) ?? front, parsing)];
}

/**
 * Parses a source, passes it through stages and gives the result as bytes, for `for await`, Node's `stream.pipeline`
 * or a web stream. It reads on only as fast as the chunks are taken, and leaving the loop releases the source.
 *
 * @example
 * ```ts
 * import { pipeline } from "node:stream/promises";
 * import { drop, transform } from "xmlpipe";
 * import { openFile } from "xmlpipe/node";
 *
 * const chunks = transform(openFile("invoice.xml"), [drop("line")], { output: { preserve: true } });
 * await pipeline(chunks, process.stdout);
 * ```
 *
 * ```text
 * <invoice>
 *   <date>2026-02-30</date>
 * </invoice>
 * ```
 */
export function transform(
  source: XmlSource,
  stages: readonly Stage[],
  options: TransformOptions = {},
): AsyncIterable<Bytes> {
  return produce<Bytes>(source, (emit) => {
    const [{ output }, parsing] = splitOptions(options, TRANSFORM_OPTIONS);
    const [serializer, receiver] = writingThrough(stages, { bytes: emit }, output ?? {}, parsing);
    return {
      receiver,
      options: parsing,
      // Ending an open tag at each chunk would make the output depend on where chunks are cut.
      flush: () => serializer.flushBuffer(),
      onStall: () => (serializer.holdsRootTag ? () => serializer.flush() : null),
    };
  });
}

/**
 * `transform` for a document in memory.
 *
 * @example
 * ```ts
 * import { renameElements, transformString } from "xmlpipe";
 *
 * console.log(transformString("<p><b>Tea</b></p>", [renameElements({ b: "strong" })]));
 * ```
 *
 * ```text
 * <p><strong>Tea</strong></p>
 * ```
 */
export function transformString(
  xml: string | Uint8Array,
  stages: readonly Stage[],
  options: TransformOptions = {},
): string {
  const [{ output }, parsing] = splitOptions(options, TRANSFORM_OPTIONS);
  return gatherText((destination) =>
    parse(xml, writingThrough(stages, destination, output ?? {}, parsing)[1], parsing),
  );
}
