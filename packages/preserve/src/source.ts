import { type LocationProvider, unicodeName } from "@xmlpipe/core";
import {
  documentNumber,
  type DocumentType,
  type ElementText,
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
  /**
   * The serials of the document's XML declaration, and of the gap at its end. `epilogAt` is -1 until the end is read.
   */
  readonly prologAt: number;
  epilogAt: number;
  doctype: DocumentType | null;
}

/** Bounds the list of documents, which would grow for ever behind a stage that drops every document. */
const MAX_DOCUMENTS = 2 ** 17;

/** Bounds the texts of elements from other documents. An element that a stage holds for longer is spelt like a new one. */
const MAX_FOREIGN = 2 ** 16;

/** The input as far as it has been read. Only the recorder and the shortcut add to it. */
export class Source {
  tape!: Tape;
  /** The serial of the innermost open start tag, or -1. */
  parent = -1;
  /** Whether there has been a reference to an entity. */
  hasEntities = false;
  spellings: Spellings | null = null;
  /** How the latest elements from other documents were written there, by their location ids. */
  readonly foreign = new Map<number, ElementText>();
  /** The file's first line end, once there has been one. */
  lineEnd = "\n";
  private lineEndIs: "unknown" | "begun" | "known" = "unknown";
  private readonly outerParents: number[] = [];
  /** The last token that is not an attribute or a namespace declaration. */
  private latest = new Token();
  /** The documents from index `written` on are still to be written. */
  private documents: InputDocument[] = [];
  private written = 0;
  private locations!: LocationProvider;

  constructor(
    /** Called before the tape evicts anything. Returns the tokens that the emitter still needs. */
    private readonly beforeEviction: () => Range | null,
  ) {}

  /** Starts the run. */
  start(pipe: PipelineConfiguration, holders: readonly (() => HeldRange)[]): void {
    this.locations = pipe.getLocationProvider();
    // A record's source text is longer than the length that the limit counts.
    const maxHeldLength = 4 * Math.max(pipe.getLimits().maxRecordLength, 2 ** 22);
    this.tape = new Tape(this.locations, maxHeldLength, () =>
      [this.beforeEviction(), ...holders.map((holder) => this.serialsOf(holder()))].filter(
        (range) => range !== null,
      ),
    );
  }

  /** Appends more text. `from` has the original bytes, if the output must reproduce them. */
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

  /** Adds a namespace declaration or an attribute. Its text is part of the start tag's span. */
  addPart(kind: Kind, code: number, value: string, locationId: number, properties: number): void {
    const token = this.tape.add(kind, this.tape.end, 0);
    token.inEntity = this.latest.inEntity;
    token.code = code;
    token.value = value;
    token.ownLocation = locationId;
    token.properties = properties;
  }

  /** Notes that an entity reference ends at an offset. If the reference gave no event, a gap token is added for it. */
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

  noteForeign(locationId: number, element: ElementText): void {
    if (this.foreign.size === MAX_FOREIGN) this.foreign.clear();
    this.foreign.set(locationId, element);
  }

  noteDoctype(doctype: DocumentType): void {
    this.documents[this.documents.length - 1].doctype = doctype;
  }

  endDocument(end: number): void {
    const gap = this.add(Kind.Gap, Math.min(end, this.tape.textEnd), 0, false);
    this.documents[this.documents.length - 1].epilogAt = gap.serial;
  }

  /**
   * Returns the input document with the number that a `startDocument` carries, or the latest if none has that number.
   * Earlier documents are no longer needed.
   */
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

  /** Called when an event has been written. Marks the latest token as consumed if it is that event's token. */
  consume(kind: Kind, locationId: number): void {
    const { latest } = this;
    if (latest.kind === kind && latest.location === locationId && !latest.inEntity) latest.isConsumed = true;
  }

  columnOf(locationId: number): number {
    return this.locations.getColumnNumber(locationId);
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
