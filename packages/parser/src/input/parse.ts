import { checkOptions, createDecoder, shorten, unicodeName, XmlError } from "@xmlpipe/core";
import { beforeOpen, INTERNAL, Pacer, type Receiver, STALL } from "@xmlpipe/receiver";
import { createPushParser } from "../recovery/create-push-parser";
import { PARSE_OPTIONS, type ParseOptions, type Parser } from "../run/options";
import { Run } from "../run/run";
import { Scanner } from "../scanner/scanner";
import { ChunkReader } from "./chunk-reader";
import { describeSource, ENCODING } from "./describe";
import type { XmlSource } from "./source";

/** A push parser on xmlpipe's own scanner. It opens the receiver at once. */
export function createParser(receiver: Receiver, options: ParseOptions = {}): Parser {
  return createPushParser(new Run(receiver, options), (elements) => new Scanner(elements));
}

/**
 * Throws if the source looks like a file name or a URL. The usual error would suggest `fragment`, and the run would
 * then find nothing.
 */
function refuseFileName(source: unknown, { fragment, systemId }: ParseOptions): void {
  if (
    typeof source !== "string" ||
    fragment === true ||
    !/^[^<\n{[]{0,300}(\.[a-z]\w*|:\/\/[^<\s]*)$/i.test(source)
  ) {
    return;
  }
  const reason =
    "this looks like a file name or an address, not XML; pass the content, as openFile of xmlpipe/node or fetch gives it";
  throw new XmlError("text-outside-root", reason, { systemId, line: 1, column: 1 });
}

/** Parses a document that is in memory. */
export function parse(input: string | Uint8Array, receiver: Receiver, options: ParseOptions = {}): void {
  checkOptions(options, PARSE_OPTIONS);
  refuseFileName(input, options);
  if (Symbol.asyncIterator in Object(input)) {
    const remedy = "read it first, as readFileSync does, or use records or parseStream";
    throw new XmlError("bad-input", `expected a string or a Uint8Array, but got a stream; ${remedy}`);
  }
  const parser = (options.parser ?? createParser)(receiver, options);
  parser.write(input);
  parser.end();
}

/**
 * Parses a stream. On any failure the source is released.
 *
 * @example
 * ```ts
 * import { countMatches, parseStream } from "xmlpipe";
 * import { openFile } from "xmlpipe/node";
 *
 * const lines = countMatches("line");
 * await parseStream(openFile("orders.xml"), lines);
 * console.log(lines.count);
 * ```
 *
 * ```text
 * 4
 * ```
 */
export async function parseStream(
  source: XmlSource,
  receiver: Receiver,
  options: ParseOptions = {},
): Promise<void> {
  const steps = parseInSteps(new ChunkReader(source), () => ({ receiver, options }));
  while ((await steps.next()).done !== true);
}

/** What an asynchronous run parses into. */
export interface Target {
  readonly receiver: Receiver;
  readonly options: ParseOptions;
  /** Called before each wait for a chunk. Returns a function to call if the source stalls, or null. */
  readonly onStall?: () => (() => void) | null;
}

/**
 * Parses the source, and yields after each chunk. It also yields when a stage's promise settles or the source stalls,
 * since there may be new output then. `setUp` is called inside the generator, so that the source is released if it
 * throws.
 */
export async function* parseInSteps(reader: ChunkReader, setUp: () => Target): AsyncGenerator<void> {
  const pacer = new Pacer();
  try {
    const { receiver, options, onStall } = setUp();
    checkOptions(options, PARSE_OPTIONS);
    refuseFileName(reader.source, options);
    reader.signal = options.signal ?? undefined;
    // The first chunk may clear a wrapping source's encoding, so read it before asking.
    if (Reflect.get(Object(reader.source), ENCODING) !== undefined) await reader.prefetch();
    const own = describeSource(reader.source);
    const charset = (options.encoding ?? null) === null ? own.encoding : undefined;
    const isUnknown = charset !== undefined && (unicodeName(charset) ?? createDecoder(charset)) === null;
    const settings = {
      ...options,
      systemId: options.systemId ?? own.systemId,
      encoding: isUnknown ? undefined : (options.encoding ?? charset),
      [INTERNAL]: pacer,
    };
    const parser = (options.parser ?? createParser)(
      isUnknown ? withCharsetWarning(receiver, charset) : receiver,
      settings,
    );
    for (;;) {
      if (pacer.pending > 0 || pacer.hasSettled) yield* waitForPacer(pacer, reader, "blocking");
      const reading = reader.read();
      const stalled = startWait(pacer, onStall?.() ?? null);
      const chunk =
        pacer.pending > 0 || stalled !== null ? yield* waitForRead(pacer, reading, stalled) : await reading;
      pacer.holdingStages?.endWait();
      if (chunk === null) break;
      parser.write(chunk);
      yield;
    }
    yield* waitForPacer(pacer, reader, "pending");
    parser.end();
    yield* waitForPacer(pacer, reader, "pending");
    for (const check of pacer.finalChecks) check();
  } catch (error) {
    pacer.stopped = true;
    await reader.release(error);
    if (pacer.failure === null && reader.signal?.aborted !== true) pacer.holdingStages?.stopWaiting();
    // Let work in progress, such as a write to a database, finish before the error is thrown.
    while (pacer.pending > 0 && reader.signal?.aborted !== true && pacer.failure === null) {
      await reader.unlessAborted(pacer.changed());
    }
    throw error;
  } finally {
    pacer.stopped = pacer.isOver = true;
    await reader.release();
  }
}

/**
 * Warns of an unknown charset, such as the `binary` that some servers send. The document's own declaration is used
 * instead.
 */
const withCharsetWarning = (receiver: Receiver, charset: string): Receiver =>
  beforeOpen(receiver, (pipe) => {
    const reason = `the charset ${shorten(charset)} in the Content-Type is not known, and is ignored`;
    const remedies = [{ option: "encoding", lead: "if it has another name," }];
    pipe.warn(new XmlError("unknown-encoding", reason, { systemId: receiver.getSystemId(), remedies }));
  });

/** An action to run after `delay` milliseconds without a chunk. */
interface Stall {
  readonly delay: number;
  readonly action: () => void;
}

/**
 * Starts a wait for a chunk. Returns what to do if the source stalls: release the events that stages hold, and call
 * `targetAction`.
 */
function startWait({ holdingStages }: Pacer, targetAction: (() => void) | null): Stall | null {
  const delay = holdingStages?.startWait() ?? null;
  if (delay === null) return targetAction && { delay: STALL, action: targetAction };
  const action = (): void => {
    holdingStages?.stopWaiting();
    targetAction?.();
  };
  return { delay: targetAction === null ? delay : STALL, action };
}

/** Waits until the pacer has no unsettled promise of this kind, and yields whenever one has settled. */
async function* waitForPacer(
  pacer: Pacer,
  reader: ChunkReader,
  kind: "blocking" | "pending",
): AsyncGenerator<void> {
  while (pacer.hasSettled || pacer[kind] > 0) {
    if (!pacer.hasSettled) await reader.unlessAborted(pacer.changed());
    pacer.hasSettled = false;
    if (pacer.failure !== null) throw pacer.failure.error;
    yield;
  }
}

/** Waits for a read. Meanwhile it yields whenever a stage's promise has settled, and after the stall action has run. */
async function* waitForRead<T>(
  pacer: Pacer,
  reading: Promise<T>,
  stalled: Stall | null,
): AsyncGenerator<void, T> {
  const read = reading.then((value) => ({ value }));
  // The read may reject while this generator is paused at a yield. That must not count as an unhandled rejection.
  read.catch(() => undefined);
  let timer;
  let stall =
    stalled && new Promise<"stall">((resolve) => (timer = setTimeout(() => resolve("stall"), stalled.delay)));
  try {
    for (;;) {
      const result = pacer.hasSettled
        ? undefined
        : await Promise.race([read, pacer.changed(), stall ?? read]);
      if (pacer.failure !== null) throw pacer.failure.error;
      if (typeof result === "object") return result.value;
      if (result === "stall") {
        stall = null;
        stalled?.action();
      }
      pacer.hasSettled = false;
      yield;
    }
  } finally {
    clearTimeout(timer);
  }
}
