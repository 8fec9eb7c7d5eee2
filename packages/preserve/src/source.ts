import { type LocationProvider, unicodeName } from "@xmlpipe/core";
import {
  documentNumber,
  type DocumentType,
  type HeldRange,
  type PipelineConfiguration,
  type SourceTap,
} from "@xmlpipe/receiver";
import { Spellings } from "./spellings";
import { type Range, Tape } from "./tape";
import { Kind, Token } from "./token";

/** What stood in front of a document's first event. */
export type Prolog = Parameters<SourceTap["begin"]>[0];

/** One document of the input. */
export interface InputDocument {
  readonly prolog: Prolog;
  readonly properties: number;
  /** The serials of its XML declaration, and of the gap at its end; -1 until that has been read. */
  readonly prologAt: number;
  epilogAt: number;
  doctype: DocumentType | null;
}

/** A stage that passes no document on must not make the list of them grow for ever. */
const MAX_DOCUMENTS = 2 ** 17;

/** The input as far as it has been read. Only the recorder and the shortcut add to it. */
export class Source {
  tape!: Tape;
  /** The serial of the innermost open start tag, or -1. */
  parent = -1;
  /** Whether there has been a reference to an entity. */
  hasEntities = false;
  spellings: Spellings | null = null;
  /** The file's first line end, once there has been one. */
  lineEnd = "\n";
  private lineEndIs: "unknown" | "begun" | "known" = "unknown";
  private readonly outerParents: number[] = [];
  /** The last token that is no part of a tag. */
  private latest = new Token();
  /** Those from `written` on are still to be written. */
  private documents: InputDocument[] = [];
  private written = 0;
  private locations!: LocationProvider;

  constructor(
    /** Called before the tape lets anything go. It gives the tokens that the emitter still needs. */
    private readonly beforeEviction: () => Range | null,
  ) {}

  /** Starts the run. */
  start(pipe: PipelineConfiguration, holders: readonly (() => HeldRange)[]): void {
    this.locations = pipe.getLocationProvider();
    // A record's text is longer than what the limit counts of it.
    const maxHeldLength = 4 * Math.max(pipe.getLimits().maxRecordLength, 2 ** 22);
    this.tape = new Tape(this.locations, maxHeldLength, () =>
      [this.beforeEviction(), ...holders.map((holder) => this.serialsOf(holder()))].filter(
        (range) => range !== null,
      ),
    );
  }

  /** Takes more of the text, with the bytes that it came from if those are to be written again. */
  addText(text: string, from: Parameters<SourceTap["text"]>[1]): void {
    this.noteLineEnd(text);
    const hasSpellings = from !== null && unicodeName(from.encoding) === null;
    this.tape.addText(
      hasSpellings ? (this.spellings ??= new Spellings(from.encoding)).mark(text, from.bytes) : text,
    );
  }

  /** Adds a token that ends at an offset, for the caller to fill. */
  add(kind: Kind, end: number, locationId: number, inEntity: boolean): Token {
    this.hasEntities ||= inEntity;
    const token = this.tape.add(kind, end, inEntity && this.isInOtherFile(locationId) ? 0 : locationId);
    token.parent = this.parent;
    token.inEntity = inEntity;
    if (kind === Kind.Start) {
      token.endSerial = -1;
      token.isRepaired = false;
      this.outerParents.push(this.parent);
      this.parent = token.serial;
    } else if (kind === Kind.End) {
      const start = this.tape.at(this.parent);
      if (start !== undefined) start.endSerial = token.serial;
      this.parent = this.outerParents.pop() ?? -1;
    }
    this.latest = token;
    return token;
  }

  /** Adds a declaration or an attribute. Its text belongs to its start tag. */
  addPart(kind: Kind, code: number, value: string, locationId: number, properties: number): void {
    const token = this.tape.add(kind, this.tape.end, 0);
    token.inEntity = this.latest.inEntity;
    token.code = code;
    token.value = value;
    token.ownLocation = locationId;
    token.properties = properties;
  }

  /** A reference ends at an offset. If it had no event, a gap stands for it. */
  endReference(end: number): void {
    this.hasEntities = true;
    if (end > this.tape.end) this.add(Kind.Gap, end, 0, true);
  }

  startDocument(prolog: Prolog, properties: number, end: number): void {
    const prologAt = this.add(Kind.Prolog, end, 0, false).serial;
    this.documents.push({ prolog, properties, prologAt, epilogAt: -1, doctype: null });
    if (this.documents.length > MAX_DOCUMENTS) {
      this.documents = this.documents.slice(Math.max(this.written, MAX_DOCUMENTS / 2));
      this.written = 0;
    }
  }

  noteDoctype(doctype: DocumentType): void {
    this.documents[this.documents.length - 1].doctype = doctype;
  }

  endDocument(end: number): void {
    const gap = this.add(Kind.Gap, Math.min(end, this.tape.textEnd), 0, false);
    this.documents[this.documents.length - 1].epilogAt = gap.serial;
  }

  /** The document that a `startDocument` stands for. Those before it are done with. If it names none, it is the latest. */
  documentFor(properties: number): InputDocument {
    const { documents } = this;
    let index = this.written;
    while (
      index < documents.length - 1 &&
      documentNumber(documents[index].properties) !== documentNumber(properties)
    ) {
      index++;
    }
    if (2 * index > documents.length) {
      this.documents = documents.slice(index);
      index = 0;
    }
    this.written = index;
    return this.documents[index];
  }

  /** Notes that an event has been written, in case it is the one that the parser has just sent. */
  consume(kind: Kind, locationId: number): void {
    const { latest } = this;
    if (latest.kind === kind && latest.location === locationId && !latest.inEntity) latest.isConsumed = true;
  }

  /** Whether a location is in an external entity. */
  isInOtherFile(locationId: number): boolean {
    return this.locations.getSystemId(locationId) !== this.locations.getSystemId(0);
  }

  private noteLineEnd(text: string): void {
    if (this.lineEndIs === "known" || text === "") return;
    const searched = this.lineEndIs === "begun" ? `\r${text}` : text;
    const match = /\r\n?|\n/.exec(searched);
    if (match === null) return;
    this.lineEnd = match[0];
    this.lineEndIs = match[0] === "\r" && match.index === searched.length - 1 ? "begun" : "known";
  }

  private serialsOf(range: HeldRange): Range | null {
    if (range === null) return null;
    const serialOf = (location: number): number | undefined =>
      location === 0 || this.isInOtherFile(location) ? undefined : this.tape.firstAtOrAfter(location)?.serial;
    // What directly follows the last held event, such as its end tag, may be held too.
    return [serialOf(range[0]) ?? 0, (serialOf(range[1]) ?? Infinity) + 1000];
  }
}
