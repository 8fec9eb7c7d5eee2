import { XmlError } from "@xmlpipe/core";
import { INTERNAL, ReceiverOptions } from "@xmlpipe/receiver";
import type { XmlDeclaration } from "../encoding/declaration";
import { InputDecoder, type InputSink } from "../encoding/input";
import type { Parser } from "../run/options";
import type { Run } from "../run/run";
import { Elements } from "../tags/elements";
import { checkChunk, sliceChunk } from "../text/chunks";
import type { Tokenizer } from "./tokenizer";

const { FRAGMENT, NOT_STANDALONE, STANDALONE, XML_1_1, XML_DECLARATION } = ReceiverOptions;

/**
 * How much is decoded and scanned at a time. At this size the text stays in the processor's cache and out of V8's
 * large-object space, and a stray non-ASCII character slows down little around it.
 */
const WINDOW = 16 * 1024;

const CLOSED_REASONS = {
  busy: "a receiver may not feed the parser that is calling it",
  failed: "this parser has failed and takes no more input; make a new one",
  ended: "this parser has ended and takes no more input; make a new one",
};

/** The life of one parse, from `open` to `close`, around either tokenizer. */
export class PushParser implements Parser, InputSink {
  #state: "ready" | keyof typeof CLOSED_REASONS = "ready";
  readonly #elements: Elements;
  readonly #tokenizer: Tokenizer;
  readonly input: InputDecoder;
  #isAtEnd = false;
  #stallTimer: ReturnType<typeof setTimeout> | null = null;
  /** An error that a receiver threw from the stall timer, between two writes. The next call throws it. */
  #deferredError: { error: unknown } | null = null;

  constructor(
    private readonly run: Run,
    makeTokenizer: (elements: Elements) => Tokenizer,
  ) {
    this.#elements = new Elements(run);
    run.progress = this.#tokenizer = makeTokenizer(this.#elements);
    this.input = new InputDecoder(run, this, 0, run.options.encoding ?? undefined);
    const internals = run.pipe[INTERNAL];
    internals.isReading = true;
    internals.finalChecks.add(() => (internals.isReading = false));
    run.open();
  }

  write(chunk: string | Uint8Array): void {
    this.#runStep("ready", () => {
      checkChunk(chunk);
      for (let start = 0; start < chunk.length; start += WINDOW) {
        this.#checkSignal();
        this.input.write(sliceChunk(chunk, start, WINDOW));
      }
    });
    // An asynchronous run, which has a pacer, detects a stalled source by itself.
    const { holdingStages, pacer } = this.run.pipe[INTERNAL];
    const delay = pacer === null ? holdingStages.startWait() : null;
    if (delay !== null) this.#stallTimer = setTimeout(() => this.#passOnHeld(), delay);
  }

  /**
   * Makes the stages pass on what they hold. No write has come for a while, and the sender may be waiting for an answer
   * to those events.
   */
  #passOnHeld(): void {
    try {
      this.#runStep("ready", () => this.run.pipe[INTERNAL].holdingStages.stopWaiting());
    } catch (error) {
      this.#deferredError = { error };
    }
  }

  end(): void {
    this.#runStep("ended", () => {
      this.#checkSignal();
      this.input.end();
      this.#elements.finish(this.#tokenizer.end());
      this.#elements.names.keep();
      this.#isAtEnd = true;
      this.run.receiver.endDocument();
      this.run.receiver.close();
      // An asynchronous run makes these checks later, since a stage may still be at work.
      const { finalChecks, pacer } = this.run.pipe[INTERNAL];
      if (pacer === null) for (const check of finalChecks) check();
    });
  }

  begin(declaration: XmlDeclaration, marked: boolean, encoding: string | null): void {
    this.startDocument(declaration, marked, encoding, () => this.#tokenizer.begin(declaration, marked));
  }

  /** Sends `startDocument`. `prepare` runs once the version is known. */
  startDocument(
    declaration: XmlDeclaration,
    marked: boolean,
    encoding: string | null,
    prepare?: () => void,
  ): void {
    const { run } = this;
    const { text, version, standalone } = declaration;
    run.xml11 = (run.overrideVersion?.(version) ?? version) === "1.1";
    run.standalone = standalone === "yes";
    prepare?.();
    run.tap?.begin(
      { encoding, marked, declaration: text },
      { offset: () => (this.#isAtEnd ? Infinity : run.offset), inEntity: () => run.openEntities.length > 0 },
    );
    let standaloneBits = 0;
    if (standalone !== null) standaloneBits = run.standalone ? STANDALONE : NOT_STANDALONE;
    const formBits =
      (text === "" ? 0 : XML_DECLARATION) | (run.xml11 ? XML_1_1 : 0) | (run.fragment ? FRAGMENT : 0);
    run.receiver.startDocument(formBits | standaloneBits | run.nextDocumentBits());
  }

  feed(bytes: Uint8Array, text: string | null): void {
    if (bytes.length <= this.#room()) return this.#tokenizer.feed(bytes, text);
    // A token that is both too long and malformed must give the same error wherever the chunks are cut. So the bytes
    // are split to make the tokenizer check the token exactly when it exceeds the limit.
    const copy = new Uint8Array(bytes);
    for (let start = 0, end; start < copy.length; start = end) {
      end = start + this.#room();
      while ((copy[end] & 0xc0) === 0x80 || (copy[end] === 0x0a && copy[end - 1] === 0x0d)) end++;
      this.#tokenizer.feed(copy.subarray(start, end), null);
    }
  }

  /** How many more characters take the unfinished token just past `maxTokenLength`. */
  #room(): number {
    return Math.max(1, Math.floor(this.run.limits.maxTokenLength) + 1 - this.#tokenizer.pending());
  }

  halt(rest: string): number {
    const location = this.#tokenizer.halt();
    const passage = this.run.progress.passage();
    this.run.progress = { offset: () => 0, passage: () => ({ ...passage, text: passage.text + rest }) };
    return location;
  }

  #checkSignal(): void {
    const { signal } = this.run.options;
    if (signal?.aborted === true) throw signal.reason;
  }

  #runStep(next: "ready" | "ended", step: () => void): void {
    if (this.#stallTimer !== null) {
      clearTimeout(this.#stallTimer);
      this.#stallTimer = null;
      this.run.pipe[INTERNAL].holdingStages.endWait();
    }
    if (this.#deferredError !== null) throw this.#deferredError.error;
    if (this.#state !== "ready") {
      throw new XmlError("parser-closed", CLOSED_REASONS[this.#state], { systemId: this.run.systemId });
    }
    this.#state = "busy";
    try {
      step();
      this.#state = next;
    } catch (error) {
      this.#state = "failed";
      this.run.pipe[INTERNAL].holdingStages.stopWaiting();
      throw error;
    }
  }
}
