import {
  byteName,
  concat,
  createDecoder,
  type Decoder,
  decodeUtf8,
  decodeUtf8Lossy,
  hasIconv,
  isAscii,
  keep,
  latin1,
  NO_BYTES,
  type Remedy,
  unicodeName,
  validUtf8Length,
  wholeCharactersLength,
  XmlError,
} from "@xmlpipe/core";
import type { DecodedInput, RecoveryHooks } from "../run/hooks";
import type { Run } from "../run/run";
import { cutAfterDeclarations } from "../text/chunks";
import { positionAfter } from "../text/excerpt";
import { encodingMismatch, encodingBeforeDeclaration } from "./choose";
import {
  FILE_START,
  NO_DECLARATION,
  parseDeclaration,
  startsWithDeclaration,
  type XmlDeclaration,
} from "./declaration";
import { Normalizer, type TextSink } from "./normalizer";
import { sniff } from "./sniff";

/** Takes an entity's declaration, and then its text. */
export interface InputSink extends TextSink {
  /** `marked` is true if a byte order mark came first. `encoding` is null if the input is strings. */
  begin(declaration: XmlDeclaration, marked: boolean, encoding: string | null): void;
}

const enum Phase {
  /** No byte has been looked at. */
  Sniffing,
  /** Reading a declaration byte by byte, to learn the encoding from it. */
  Declaring,
  Decoding,
}

/** Turns the bytes or strings of the document, or of an external entity, into its declaration and checked text. */
export class InputDecoder implements DecodedInput {
  #phase = Phase.Sniffing;
  readonly #normalizer: Normalizer;
  #encoding = "UTF-8";
  /** Null for UTF-8, which the scanner takes as it is. */
  #decoder: Decoder | null = null;
  /** The encoding that the first bytes showed. The declaration must agree with it. */
  private sniffedEncoding: string | null = null;
  /** Bytes that wait for the next chunk: too few to detect the encoding, or an incomplete UTF-8 character. */
  #carry: Uint8Array = NO_BYTES;
  /** Buffers the start of the text until the end of the declaration is known. Null after that. */
  private head: string | null = "";
  #mayHaveMark = true;
  #marked = false;
  /** Where the declaration starts. */
  #startsAt = FILE_START;
  private readonly filter: ReturnType<RecoveryHooks["filterFor"]>;

  constructor(
    private readonly run: Run,
    private readonly sink: InputSink,
    /** 0 for the document, or the number of an external entity. */
    readonly entity: number,
    /** The encoding that the caller gave, which wins over a declared one. */
    private readonly option: string | undefined,
  ) {
    this.#normalizer = new Normalizer(run, sink);
    this.filter = run.recovery?.filterFor(this) ?? null;
    if (
      this.option !== undefined &&
      unicodeName(this.option) === null &&
      createDecoder(this.option) === null
    ) {
      throw new XmlError("bad-option", `the encoding is given as ${this.option}, which ${whyUnreadable()}`, {
        systemId: run.systemId,
        remedies: [{ option: "encoding", lead: "to name another," }],
      });
    }
  }

  write(chunk: string | Uint8Array): void {
    if (typeof chunk !== "string") {
      if (this.run.recovery === null) this.#writeBytes(chunk, false);
      else for (const piece of cutAfterDeclarations(chunk)) this.#writeBytes(piece, false);
    } else if (chunk !== "") {
      this.#flushBytes();
      const hasMark = this.#mayHaveMark && chunk.startsWith("\uFEFF");
      this.#marked ||= hasMark;
      this.#writeText(hasMark ? chunk.slice(1) : chunk);
      this.#mayHaveMark = false;
    }
  }

  end(): void {
    this.#flushBytes();
    this.filter?.flush();
    this.#endHead();
    this.#normalizer.flush();
  }

  #flushBytes(): void {
    if (this.#carry.length > 0 || this.#decoder !== null) this.#writeBytes(NO_BYTES, true);
  }

  #writeBytes(chunk: Uint8Array, last: boolean): void {
    let bytes: Uint8Array | null = concat(this.#carry, chunk);
    this.#carry = NO_BYTES;
    if (this.#phase === Phase.Sniffing) bytes = this.#detectEncoding(bytes, last);
    if (bytes !== null && this.#phase === Phase.Declaring) bytes = this.#readDeclarationBytes(bytes);
    if (bytes === null) return;
    if (this.#decoder === null) return this.#writeUtf8(bytes, last);
    const { text, fault } = this.#decoder(bytes, last);
    if (fault < 0) return this.#writeText(text, bytes);
    const reason = `the bytes here are not ${this.#encoding}`;
    const { filter } = this;
    if (filter === null) {
      this.#writeText(text.slice(0, fault), bytes);
      this.run.failUnlessRecovering("bad-encoding", reason, this.#halt(text.slice(fault)), {
        option: "encoding",
        lead: "if the file is in another encoding,",
      });
    }
    this.#tap?.text(text, { encoding: this.#encoding, bytes });
    this.#filterText(text.slice(0, fault));
    for (const validText of text.slice(fault + 1).split("\uFFFD")) {
      filter.strayBytes(reason);
      this.#filterText(validText);
    }
  }

  /**
   * Detects the encoding from the first bytes. Returns the bytes after any byte order mark, or null to wait for more.
   */
  #detectEncoding(bytes: Uint8Array, last: boolean): Uint8Array | null {
    if (!this.#mayHaveMark) {
      this.#useEncoding(encodingBeforeDeclaration({ encoding: null, bomLength: 0 }, this.option) ?? "UTF-8");
      return bytes;
    }
    const sniffed = sniff(bytes, last);
    if (sniffed === null) {
      this.#carry = keep(bytes, 0);
      return null;
    }
    if (sniffed.unsupported !== undefined) {
      this.#failAtStart("not-xml", `this is not XML text: it is ${sniffed.unsupported}`, "");
    }
    this.#mayHaveMark = false;
    this.#marked = sniffed.bomLength > 0;
    if (this.option === undefined) this.sniffedEncoding = sniffed.encoding;
    const rest = sniffed.bomLength === 0 ? bytes : bytes.subarray(sniffed.bomLength);
    const settled = encodingBeforeDeclaration(sniffed, this.option);
    const asciiStart = settled === null || settled === "UTF-8";
    if (asciiStart && rest[1] === 0x3f && startsWithDeclaration(latin1(rest, 6)) === true) {
      this.#phase = Phase.Declaring;
    } else {
      this.#useEncoding(settled ?? "UTF-8");
      // A tap must see the first line end before the document starts.
      if (asciiStart && !last && this.filter === null && this.#tap === null) this.#begin("");
    }
    return rest;
  }

  /** Returns the bytes after the declaration, or null if the declaration continues in the next chunk. */
  #readDeclarationBytes(bytes: Uint8Array): Uint8Array | null {
    const end = bytes.indexOf(0x3e) + 1;
    this.#writeText(latin1(bytes, end || bytes.length));
    return end === 0 ? null : bytes.subarray(end);
  }

  #useEncoding(encoding: string, declaration = ""): void {
    this.#phase = Phase.Decoding;
    const isUtf8 = unicodeName(encoding) === "UTF-8";
    this.#encoding = isUtf8 ? "UTF-8" : encoding;
    // Under `recover`, ASCII is read as UTF-8: that is what most non-ASCII bytes in such a file are. Others are
    // repaired as stray bytes.
    const readsUtf8 = isUtf8 || (this.filter !== null && isAscii(encoding));
    this.#decoder = readsUtf8 ? null : createDecoder(encoding, this.filter !== null);
    if (readsUtf8 || this.#decoder !== null) return;
    this.#failAtStart("unknown-encoding", `the encoding ${encoding} ${whyUnreadable()}`, declaration, {
      option: "encoding",
      lead: "if it has another name,",
    });
  }

  #writeUtf8(bytes: Uint8Array, last: boolean): void {
    const length = last ? bytes.length : wholeCharactersLength(bytes);
    this.#carry = keep(bytes, length);
    for (let rest = length === bytes.length ? bytes : bytes.subarray(0, length); ;) {
      const validEnd = validUtf8Length(rest);
      const valid = validEnd === rest.length ? rest : rest.subarray(0, validEnd);
      if (this.head !== null || this.run.xml11 || this.filter !== null) this.#writeText(decodeUtf8(valid));
      else {
        const text = this.#tap && decodeUtf8(valid);
        if (text !== null) this.#tap?.text(text, null);
        this.#normalizer.bytes(valid, text);
      }
      if (validEnd === rest.length) return;
      const reason = `byte ${byteName(rest[validEnd])} is not ${this.#encoding}`;
      if (this.filter === null) {
        const remedy = {
          option: "encoding",
          value: "windows-1252",
          lead: "if the file is windows-1252, declare that or",
        };
        this.run.failUnlessRecovering(
          "bad-encoding",
          reason,
          this.#halt(decodeUtf8Lossy(rest.subarray(validEnd, validEnd + 256))),
          remedy,
        );
      }
      this.filter.strayByte(rest[validEnd], reason);
      rest = rest.subarray(validEnd + 1);
    }
  }

  get #tap(): Run["tap"] {
    return this.entity === 0 ? this.run.tap : null;
  }

  /** Passes decoded text to the tap and onwards. `bytes` is its source, if that was not UTF-8. */
  #writeText(chunk: string, bytes: Uint8Array | null = null): void {
    this.#tap?.text(chunk, bytes && { encoding: this.#encoding, bytes });
    this.#filterText(chunk);
  }

  #filterText(chunk: string): void {
    if (this.run.recovery === null) return this.take(chunk);
    for (const piece of cutAfterDeclarations(chunk)) {
      if (this.filter === null) this.take(piece);
      else this.filter.write(piece);
    }
  }

  skipPreamble(text: string): void {
    this.#startsAt = positionAfter({ ...FILE_START, text });
    this.run.baseOffset = text.length;
  }

  take(chunk: string): void {
    const before = this.head;
    if (before === null) return this.#normalizer.text(chunk);
    const head = (this.head = before + chunk);
    if (before.length < 6) {
      const declared = startsWithDeclaration(head.slice(0, 6));
      if (declared === null) return;
      if (!declared) return this.#endHead();
    }
    const end = chunk.indexOf(">") + 1;
    const length = end === 0 ? head.length : before.length + end;
    if (length > this.run.limits.maxTokenLength) {
      this.run.failTokenTooLong(this.run.locations.pack(this.entity, 1, 1));
    }
    if (end === 0) return;
    this.#begin(head.slice(0, length));
    this.#normalizer.text(chunk.slice(end));
  }

  /** Ends the wait for a declaration. The buffered text is either a malformed declaration or ordinary text. */
  #endHead(): void {
    const { head } = this;
    if (head === null) return;
    this.#begin(startsWithDeclaration(head.slice(0, 6)) === true ? head : "");
    this.#normalizer.text(head);
  }

  #begin(text: string): void {
    this.head = null;
    const declaration = text === "" ? NO_DECLARATION : this.#readDeclaration(text);
    if (this.entity === 0) this.run.baseOffset += text.length;
    const { encodingName } = this;
    this.run.locations.encodings[this.entity] =
      this.option ?? (encodingName && (declaration.encoding ?? encodingName.toUpperCase()));
    this.sink.begin(declaration, this.#marked, encodingName);
  }

  /** The encoding in use, or null if the input is strings. */
  get encodingName(): string | null {
    return this.#phase === Phase.Sniffing ? null : this.#encoding;
  }

  /** Reads a declaration that is not at the start of the input. Nothing after it may have been decoded yet. */
  redeclare(text: string, startsAt: typeof FILE_START, isNewDocument: boolean): XmlDeclaration {
    // A UTF-8 byte order mark applies only to the document that it starts.
    if (isNewDocument && this.sniffedEncoding === "UTF-8") this.sniffedEncoding = null;
    this.#startsAt = startsAt;
    return this.#readDeclaration(text);
  }

  #readDeclaration(text: string): XmlDeclaration {
    const { sniffedEncoding, option, run } = this;
    const declaration = parseDeclaration(run, this.entity, text, this.#startsAt);
    if (this.#phase === Phase.Sniffing) return declaration;
    const declared = option === undefined ? declaration.encoding : null;
    const reason = declared === null ? null : encodingMismatch(sniffedEncoding, declared);
    if (this.#phase === Phase.Declaring || (sniffedEncoding === null && option === undefined)) {
      this.#useEncoding(reason === null ? (declared ?? "UTF-8") : "UTF-8", text);
    }
    if (reason === null) return declaration;
    const remedies = [
      { option: "encoding", value: sniffedEncoding ?? "UTF-8", lead: "correct the declaration, or" },
    ];
    const fault = { code: "encoding-mismatch", reason, where: this.#encodingAt(text), remedies };
    run.warnOfRepair(fault, `it is read as ${this.#encoding}`, { ...this.#startsAt, text });
    const encoding = this.#encoding.replace(/[LB]E$/, "");
    return { ...declaration, encoding, text: text.replace(/(encoding\s*=\s*["'])[^"']*/, `$1${encoding}`) };
  }

  #encodingAt(declaration: string): number {
    const { line, column } = this.#startsAt;
    return this.run.locationAfter(
      this.run.locations.pack(this.entity, line, column),
      declaration.slice(0, Math.max(0, declaration.indexOf("encoding"))),
    );
  }

  #failAtStart(code: string, reason: string, text: string, ...remedies: Remedy[]): never {
    this.run.failWithExcerpt({ ...this.#startsAt, text }, code, reason, this.#encodingAt(text), ...remedies);
  }

  /** Before a decoding error, passes on all that was decoded. Returns the location after that. */
  #halt(rest: string): number {
    this.filter?.flush();
    this.#endHead();
    this.#normalizer.flush();
    return this.sink.halt(rest);
  }
}

/** The end of the message for an encoding that has no decoder. */
function whyUnreadable(): string {
  return hasIconv() ? "is not known" : "is not known without iconv-lite, which cannot be loaded here";
}
