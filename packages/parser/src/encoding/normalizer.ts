import { encodeUtf8, mayHaveReplacement } from "@xmlpipe/core";
import type { Run } from "../run/run";

/** Takes what was decoded. */
export interface TextSink {
  /**
   * Takes whole characters as valid UTF-8, and as text too if that is available. The bytes may be overwritten after the
   * call.
   */
  feed(bytes: Uint8Array, text: string | null): void;
  /** Nothing more can be decoded. Returns the location after what was fed; `rest` is for the excerpt. */
  halt(rest: string): number;
}

const LONE_SURROGATE = /[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]/;

const RESTRICTED_IN_XML_11 = /[\x7F-\x84\x86-\x9F]/;

/**
 * Handles three things so that the tokenizers need not: a surrogate pair or a CR LF split between chunks, lone
 * surrogates, and XML 1.1's extra line ends and restricted characters.
 */
export class Normalizer {
  /** A trailing carriage return or high surrogate, buffered until the next character is known. */
  private held = "";

  constructor(
    private readonly run: Run,
    private readonly sink: TextSink,
  ) {}

  /** Passes on valid UTF-8 of an XML 1.0 entity, with its text if that is at hand. */
  bytes(chunk: Uint8Array, text: string | null): void {
    if (chunk.length === 0) return;
    const start = this.held === "\r" && chunk[0] === 0x0a ? 1 : 0;
    if (start === 1) this.held = "\r\n";
    this.flush();
    if (chunk[chunk.length - 1] === 0x0d) this.held = "\r";
    const end = chunk.length - this.held.length;
    if (end - start === chunk.length) this.sink.feed(chunk, text);
    else if (end > start) this.sink.feed(chunk.subarray(start, end), null);
  }

  /** Passes on text. */
  text(chunk: string): void {
    const text = this.held + chunk;
    const last = text.charCodeAt(text.length - 1);
    const end = last === 0x0d || (last & 0xfc00) === 0xd800 ? text.length - 1 : text.length;
    this.held = text.slice(end);
    this.#feed(text.slice(0, end));
  }

  /** Passes on the buffered character, without waiting to see what follows. */
  flush(): void {
    const { held } = this;
    this.held = "";
    this.#feed(held);
  }

  #feed(text: string): void {
    if (text === "") return;
    // Character for character, so that offsets stay those of the input.
    if (this.run.xml11) text = text.replace(/\r(?![\n\x85])|[\x85\u2028]/g, "\n");
    const bytes = encodeUtf8(text);
    // Searching the bytes for what a lone surrogate becomes is many times faster than searching the text.
    const lone = bytes.length > text.length && mayHaveReplacement(bytes) ? text.search(LONE_SURROGATE) : -1;
    const restricted = this.run.xml11 ? text.search(RESTRICTED_IN_XML_11) : -1;
    if (lone < 0 && restricted < 0) return this.sink.feed(bytes, text);
    const firstBad = Math.min(...[lone, restricted].filter((index) => index >= 0));
    this.#feed(text.slice(0, firstBad));
    this.run.failCharacter(text.charCodeAt(firstBad), this.sink.halt(text.slice(firstBad)));
  }
}
