import { decodeUtf8, encodeUtf8 } from "@xmlpipe/core";
import type { XmlDeclaration } from "../encoding/declaration";
import type { Tokenizer } from "../push/tokenizer";
import { Scanner } from "../scanner/scanner";
import type { Elements } from "../tags/elements";
import type { Passage } from "../text/excerpt";
import { compactToken, type Saxes, switchToFragment } from "./driver";
import { SaxesStopped, SaxesEvents } from "./events";
import { RawInput } from "./raw-input";
import type { SharedParser } from "./shared-parser";

/**
 * saxes uses up to 60 bytes for each character of a token that it buffers, so a token longer than this goes to the
 * scanner.
 */
const LONG_TOKEN = 2 ** 19;
/**
 * The threshold for a user's SaxesParser. It is higher, since a handler that is set later would get no events from the
 * scanner.
 */
const LONG_SHARED_TOKEN = 2 ** 23;

/**
 * saxes as the tokenizer. Its errors have no code, and often come far after their cause. So when saxes rejects a token,
 * the scanner takes over at the start of that token: it reports the error, or continues if there is none.
 */
export class SaxesTokenizer implements Tokenizer {
  private readonly raw: RawInput;
  private readonly events: SaxesEvents;
  private scanner: Scanner | null = null;
  /** The option, if any, that lets the scanner continue where saxes stopped. */
  private takeoverOption: "recover" | "multipleDocuments" | null = null;
  /** A trailing `-` or `--`, buffered until the next chunk so that each comment can be checked for its `>`. */
  private held = "";
  /** Whether nothing but white space has come, which saxes skips at the very start. */
  private atStart = false;
  /** How long the unfinished token was when it was last compacted. */
  private compacted = 0;

  constructor(
    private readonly saxes: Saxes,
    /** saxes' own `write`, which `connectSaxes` hides behind ours. */
    private readonly write: (chunk: string | null) => void,
    private readonly elements: Elements,
    /** Null if we created the SaxesParser. */
    private readonly shared: SharedParser | null,
  ) {
    this.raw = new RawInput(saxes);
    this.events = new SaxesEvents(saxes, this.raw, elements);
    const { additionalNamespaces = {}, resolvePrefix } = saxes.opt;
    const known = new Map(Object.entries(additionalNamespaces));
    elements.namespaces.fallback = (prefix) => known.get(prefix) ?? resolvePrefix?.(prefix);
    this.events.attach(shared);
  }

  begin({ text, line, column }: XmlDeclaration, marked: boolean): void {
    const { saxes } = this;
    const { fragment: isFragment } = this.elements.run;
    const saxesIsInFragmentMode = saxes.opt.fragment === true;
    const start = saxesIsInFragmentMode ? "" : (marked ? "\uFEFF" : "") + text;
    this.write(start);
    if (isFragment && !saxesIsInFragmentMode) switchToFragment(saxes);
    // saxes reads any version but 1.0 as 1.1.
    saxes.setXMLVersion(this.elements.run.xml11 ? "1.1" : "1.0");
    this.raw.begin(start.length, line, column);
    this.atStart = !isFragment && !saxesIsInFragmentMode && text === "";
  }

  feed(bytes: Uint8Array, known: string | null): void {
    if (this.scanner === null) this.feedSaxes(known ?? decodeUtf8(bytes));
    else this.scanner.feed(bytes, known);
    if (this.takeoverOption !== null) this.failIfHandlersMissEvents();
  }

  private feedSaxes(text: string): void {
    const { raw } = this;
    const { run } = this.elements;
    raw.append(text);
    if (this.atStart) {
      const end = text.search(/[^ \t\r\n]|$/);
      raw.skip(text.slice(0, end));
      this.atStart = end === text.length;
      // saxes would take this for a byte order mark.
      if (text[end] === "\uFEFF") {
        this.handOver();
        return;
      }
    }
    const ready = this.held + text;
    this.held = ready.endsWith("--") ? "--" : ready.endsWith("-") ? "-" : "";
    if (!this.tryWrite(this.held === "" ? ready : ready.slice(0, -this.held.length))) return;
    // saxes reads on from a stray & to the next ;, however far away that is.
    if (run.recovers && /[\s<&]/.test(this.saxes.entity.slice(0, 100))) {
      this.handOver();
      return;
    }
    if (raw.pendingLength > run.limits.maxTokenLength) run.failTokenTooLong(raw.markLocation);
    if (raw.pendingLength > LONG_TOKEN) this.handleLongToken(raw.pendingLength);
    else this.compacted = 0;
  }

  /**
   * Limits the memory of a long token: hands it to the scanner, or compacts it if saxes must keep going for the user.
   */
  private handleLongToken(length: number): void {
    const { shared } = this;
    const longest = Math.min(LONG_SHARED_TOKEN, this.elements.run.limits.maxTokenLength / 2);
    if (shared === null || (length > longest && !shared.hasListeners)) this.handOver();
    else if (length - this.compacted > length / 16) {
      compactToken(this.saxes);
      this.compacted = length;
    }
  }

  end(): number {
    if (this.scanner === null && this.tryWrite(this.held) && this.tryWrite(null)) {
      return this.elements.run.locationAfter(this.raw.markLocation, this.raw.slice(this.raw.mark));
    }
    const location = this.handOver().end();
    if (this.shared?.hadListeners === true) this.elements.finish(location);
    this.failIfHandlersMissEvents();
    return location;
  }

  /**
   * Called once the scanner has taken over. Throws if the user has saxes handlers, which get no events from the
   * scanner.
   */
  private failIfHandlersMissEvents(): void {
    if (this.shared?.hadListeners !== true) return;
    const option = this.takeoverOption;
    const reason =
      option === null
        ? "saxes cannot read on from here, though the document is well-formed, so its other handlers have missed the rest"
        : `saxes cannot read on from here, so its other handlers would miss what the option ${option} reads; set them on a SaxesProxy instead`;
    this.elements.run.fail("saxes-refused", reason, this.raw.markLocation);
  }

  halt(): number {
    return this.handOver().halt();
  }

  pending(): number {
    return this.scanner?.pending() ?? this.raw.pendingLength;
  }

  offset(): number {
    return this.raw.mark - this.raw.lag - this.raw.contentStart;
  }

  passage(): Passage {
    return this.raw.passage();
  }

  /** Writes to saxes; null ends the input. Returns false if the scanner had to take over. */
  private tryWrite(text: string | null): boolean {
    this.events.ending = text === null;
    try {
      this.write(text);
      return true;
    } catch (error) {
      if (!(error instanceof SaxesStopped)) throw error;
    }
    this.handOver();
    return false;
  }

  /** Returns the scanner. The first call starts it at the mark, and saxes gets no more input after that. */
  private handOver(): Scanner {
    if (this.scanner !== null) return this.scanner;
    const { elements, raw, shared } = this;
    if (shared !== null) shared.hadListeners = shared.hasListeners;
    const { options, recovers } = elements.run;
    const isAfterRoot = elements.sawRoot && elements.depth === 0;
    this.takeoverOption =
      isAfterRoot && options.multipleDocuments === true ? "multipleDocuments" : recovers ? "recover" : null;
    const scanner = (this.scanner = new Scanner(elements, this.offset()));
    elements.run.progress = scanner;
    scanner.startAt(
      raw.markLine,
      raw.markColumn,
      raw.slice(Math.max(raw.start, raw.markLineStart, raw.mark - 80), raw.mark),
    );
    const rest = raw.slice(raw.mark);
    scanner.feed(encodeUtf8(rest), rest);
    return scanner;
  }
}
