import { decodeWhole, isAscii } from "@xmlpipe/core";
import { FILE_START } from "../encoding/declaration";
import type { DecodedInput, Fault, RepairFilter, TextFilter } from "../run/hooks";
import type { Run } from "../run/run";
import { positionAfter } from "../text/excerpt";
import { Preamble } from "./preamble";
import { AS_REPLACEMENT } from "./references";

const FORBIDDEN = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const FORBIDDEN_IN_11 = /[^\t\n\r\x20-\x7E\x85\xA0-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/**
 * Repairs invalid bytes and forbidden characters as they are decoded, so the repair is the same in every kind of token.
 */
export class CharacterRepairer implements RepairFilter {
  readonly #next: TextFilter;
  /** The position of the next character. */
  #position = FILE_START;
  #offset = 0;
  /** A trailing carriage return or high surrogate, buffered until the next character is known. */
  private held = "";

  constructor(
    private readonly run: Run,
    private readonly input: DecodedInput,
  ) {
    this.#next = new Preamble(run, input);
  }

  write(chunk: string): void {
    const text = this.held + chunk;
    this.held = /[\r\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : "";
    this.#repair(text.slice(0, text.length - this.held.length));
  }

  flush(): void {
    this.#release();
    this.#next.flush();
  }

  strayBytes(reason: string): void {
    this.#release();
    this.#warn(
      { code: "bad-encoding", reason, where: this.#location, remedies: [] },
      "they are read as U+FFFD",
      "\uFFFD",
    );
    this.#pass("\uFFFD");
  }

  strayByte(byte: number, reason: string): void {
    this.#release();
    const character = decodeWhole("windows-1252", Uint8Array.of(byte)) ?? String.fromCharCode(byte);
    this.#warn(
      { code: "bad-encoding", reason, where: this.#location, remedies: [] },
      `it is read as ${character} of windows-1252`,
      character,
    );
    if (this.input.entity === 0) this.run.tap?.text(character, null);
    this.#replaceForbidden(character);
  }

  get #location(): number {
    return this.run.locations.pack(this.input.entity, this.#position.line, this.#position.column);
  }

  #release(): void {
    const { held } = this;
    this.held = "";
    this.#repair(held);
  }

  /** Input that is labelled ASCII has been decoded as UTF-8, so each non-ASCII character in it gets a warning. */
  #repair(text: string): void {
    const { encodingName } = this.input;
    if (encodingName === null || encodingName === "UTF-8" || !isAscii(encodingName)) {
      return this.#replaceForbidden(text);
    }
    text.split(/([^\0-\x7F])/u).forEach((piece, i) => {
      const reason = `the bytes here are not ${encodingName}`;
      if (i % 2 === 1) {
        this.#warn(
          { code: "bad-encoding", reason, where: this.#location, remedies: [] },
          "they are read as UTF-8",
          piece,
        );
      }
      this.#replaceForbidden(piece);
    });
  }

  #replaceForbidden(text: string): void {
    const { run } = this;
    let from = 0;
    for (const { index } of text.matchAll(run.xml11 ? FORBIDDEN_IN_11 : FORBIDDEN)) {
      this.#pass(text.slice(from, index));
      this.#warn(
        run.characterFault(text.charCodeAt(index), this.#location),
        AS_REPLACEMENT,
        text.slice(index, index + 60),
      );
      if (this.input.entity === 0) run.tap?.replace(this.#offset, this.#offset + 1, "\uFFFD");
      this.#pass("\uFFFD");
      from = index + 1;
    }
    this.#pass(text.slice(from));
  }

  #warn(fault: Fault, how: string, text: string): void {
    this.run.warnOfRepair(fault, how, { ...this.#position, text });
  }

  #pass(text: string): void {
    if (text === "") return;
    this.#offset += text.length;
    this.#position = positionAfter({
      ...this.#position,
      text: this.run.xml11 ? text.replace(/\r[\n\x85]?|[\x85\u2028]/g, "\n") : text,
    });
    this.#next.write(text);
  }
}
