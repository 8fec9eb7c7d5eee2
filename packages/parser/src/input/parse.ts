import { checkOptions } from "@xmlpipe/errors";
import type { Receiver } from "@xmlpipe/receiver";
import { PushParser } from "../push/push-parser";
import { PARSE_OPTIONS, type ParseOptions, type Parser } from "../run/options";
import { Run } from "../run/run";
import { Scanner } from "../scanner/scanner";
import { ChunkReader, systemIdOf, type XmlSource } from "./source";

/** A push parser on xmlpipe's own scanner. It opens the receiver at once. */
export function createParser(receiver: Receiver, options: ParseOptions = {}): Parser {
  return new PushParser(new Run(receiver, options), (elements) => new Scanner(elements));
}

/** Parses a document that is in memory. */
export function parse(input: string | Uint8Array, receiver: Receiver, options: ParseOptions = {}): void {
  checkOptions(options, PARSE_OPTIONS);
  const parser = (options.parser ?? createParser)(receiver, options);
  parser.write(input);
  parser.end();
}

/** Parses a stream. On any failure the source is released. */
export async function parseStream(
  source: XmlSource,
  receiver: Receiver,
  options: ParseOptions = {},
): Promise<void> {
  const steps = parseInSteps(new ChunkReader(source), () => ({ receiver, options }));
  while ((await steps.next()).done !== true);
}

/** Parses one chunk for each step that is taken. The run is set up late, so that its failure releases the source. */
export async function* parseInSteps(
  reader: ChunkReader,
  setUp: () => { readonly receiver: Receiver; readonly options: ParseOptions },
): AsyncGenerator<void> {
  try {
    const { receiver, options } = setUp();
    checkOptions(options, PARSE_OPTIONS);
    reader.signal = options.signal ?? undefined;
    const parser = (options.parser ?? createParser)(receiver, {
      ...options,
      systemId: options.systemId ?? systemIdOf(reader.source),
    });
    for (let chunk = await reader.read(); chunk !== null; chunk = await reader.read()) {
      parser.write(chunk);
      yield;
    }
    parser.end();
  } finally {
    await reader.release();
  }
}
