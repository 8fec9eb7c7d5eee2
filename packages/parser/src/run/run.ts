import {
  checkOptions,
  checkValue,
  codePointName,
  isChar,
  locate,
  RECEIVER,
  type Remedy,
  shorten,
  warnOfUnknownOptions,
  XmlError,
} from "@xmlpipe/core";
import {
  documentBits,
  type DocumentType,
  DTD_SO_FAR,
  type DtdFollower,
  INTERNAL,
  type Limits,
  type NamePool,
  PackedLocations,
  type PipelineConfiguration,
  type Receiver,
  type SourceTap,
  startRun,
} from "@xmlpipe/receiver";
import { excerpt, type Passage, positionAfter } from "../text/excerpt";
import { type Fault, locationOf, type RecoveryHooks, type Where } from "./hooks";
import type { Dtd, Entity } from "./model";
import { PARSE_OPTIONS, type ParseOptions, REPLACE_DTD, type SuppliedIds, SUPPLY_DTD } from "./options";

export type { Where };

/** How far the active tokenizer has read. The code that both tokenizers share needs this for limits and errors. */
export interface Progress {
  /** How many characters of the document it has consumed. */
  offset(): number;
  /** The part of the document that it still has in memory, for excerpts. */
  passage(): Passage;
}

const NOT_STARTED: Progress = { offset: () => 0, passage: () => ({ text: "", line: 1, column: 1 }) };
/** Entities and attribute defaults may add this many characters before `maxAmplification` applies. */
const FREE_EXPANSION = 8 * 2 ** 20;
/** An excerpt costs a search of the buffered text, so only the first warnings of a run get one. */
const WARNINGS_WITH_EXCERPT = 1000;

/** The remedy for a name that Namespaces in XML forbids. */
export const ALLOW_COLONS: Remedy = { option: "namespaces", value: false, lead: "to allow it," };
/** The remedy for content outside the root element. */
export const ALLOW_FRAGMENT: Remedy = { option: "fragment", value: true, lead: "to allow it," };

const RECOVER: Remedy = { option: "recover", value: true, lead: "to read on with a warning," };

/** The state of one parse that does not depend on the tokenizer, and the one place where errors are made. */
export class Run {
  readonly pool: NamePool;
  readonly limits: Limits;
  readonly locations: PackedLocations;
  readonly namespaces: boolean;
  readonly fragment: boolean;
  readonly systemId: string | null;
  readonly pipe: PipelineConfiguration;
  /** Whether the option `recover` is on. */
  readonly recovers: boolean;
  /** Null unless the option `recover` or `multipleDocuments` is on. */
  recovery: RecoveryHooks | null = null;
  progress = NOT_STARTED;
  /** How many characters came before those that `progress` counts. */
  baseOffset = 0;
  /** Gets the input text as well as the events, for output that preserves it. */
  tap: SourceTap | null = null;
  /** Whether a stage validates by the DTD. */
  isValidated = false;
  xml11 = false;
  standalone = false;
  dtd: Dtd | null = null;
  /** Whether the document starts as a web page does. */
  looksLikeHtml = false;
  /** The entities being read, outermost first. */
  readonly openEntities: Entity[] = [];
  /** The characters that entities and defaults have added. */
  expandedLength = 0;
  /** The characters of the external entities that were read. */
  externalLength = 0;
  /** Whether any attribute value has had a reference that was skipped. Until then, no value is searched for one. */
  skippedInValue = false;
  // Settings of a user's SaxesParser, which take precedence over the document.
  overrideEntity: ((name: string) => string | undefined) | null = null;
  overrideVersion: ((declared: string | null) => string | null) | null = null;
  private warnings = 0;
  #documents = 0;

  constructor(
    readonly receiver: Receiver,
    readonly options: ParseOptions,
  ) {
    checkValue(receiver, RECEIVER, "the receiver");
    checkOptions(options, PARSE_OPTIONS);
    this.pipe = startRun(options);
    warnOfUnknownOptions(this.pipe, options, PARSE_OPTIONS, "parse");
    this.pipe.setLimits(options.limits ?? undefined);
    this.pool = this.pipe.getNamePool();
    this.limits = this.pipe.getLimits();
    this.systemId = options.systemId ?? null;
    this.locations = new PackedLocations(this.systemId);
    this.locations.isParsed = true;
    this.namespaces = options.namespaces ?? true;
    this.fragment = options.fragment ?? false;
    this.recovers = options.recover ?? false;
  }

  /** Sets the receiver up and opens it. */
  open(): void {
    this.pipe.setLocationProvider(this.locations);
    this.receiver.setPipelineConfiguration(this.pipe);
    this.receiver.setSystemId(this.systemId);
    this.receiver.open();
    // The stages behind a SAX handler are set up only as it opens.
    const { tap, validatesDtd } = this.pipe[INTERNAL];
    this.tap = tap;
    this.isValidated = validatesDtd;
  }

  /** Counts a document, and returns its number as bits for `startDocument`. */
  nextDocumentBits(): number {
    return documentBits(this.#documents++);
  }

  /** The system id of the DTD that replaces the document's own, or null. */
  get replacementDtd(): string | null {
    return (this.options as { [REPLACE_DTD]?: string })[REPLACE_DTD] ?? null;
  }

  /** The ids of the external subset that the user supplies for a document that names none, or null. */
  supplyDtd(root: string): SuppliedIds | null {
    if (this.replacementDtd !== null) return { publicId: null, systemId: this.replacementDtd };
    return (this.options as { [SUPPLY_DTD]?: Run["supplyDtd"] })[SUPPLY_DTD]?.(root) ?? null;
  }

  /** Passes a DOCTYPE that is still being read to the receiver, if that wants declarations as they come. */
  sendPartialDtd(doctype: DocumentType, location: number, hasSubset: boolean): void {
    (this.receiver as DtdFollower)[DTD_SO_FAR]?.(doctype, location, hasSubset);
  }

  /** How many characters of the input have been consumed. */
  get offset(): number {
    return this.baseOffset + this.progress.offset();
  }

  /** Whether the text being read is an internal entity's, which has no positions of its own. */
  get inInternalEntity(): boolean {
    return this.openEntities.at(-1)?.systemId === null;
  }

  /** The location just after `text`, which starts at `location`. */
  locationAfter(location: number, text: string): number {
    const { locations } = this;
    const { line, column } = locate(locations, location);
    const end = positionAfter({ text, line, column });
    return locations.pack(locations.entityOf(location), end.line, end.column) || location;
  }

  /** Counts text added by an entity or an attribute default. Throws if the total exceeds `maxAmplification`. */
  countExpansion(length: number, where: Where): void {
    this.expandedLength += length;
    if (this.expandedLength <= FREE_EXPANSION) return;
    if (this.expandedLength > this.limits.maxAmplification * (this.progress.offset() + this.externalLength)) {
      this.failLimit(
        "maxAmplification",
        "entities and attribute defaults expand the document too much",
        where,
      );
    }
  }

  /** Checks the length of a name. */
  checkName(name: string, where: Where): void {
    if (name.length > this.limits.maxNameLength) this.failLimit("maxNameLength", "a name is too long", where);
  }

  /**
   * Checks the name of an entity, a notation or an instruction's target: its length, and that it has no colon under
   * namespaces.
   */
  checkNCName(name: string, where: Where): void {
    this.checkName(name, where);
    if (this.namespaces && name.includes(":")) {
      this.fail("bad-name", `the name ${shorten(name)} may not have a colon here`, where, ALLOW_COLONS);
    }
  }

  /** Throws the error for a token longer than `maxTokenLength`. */
  failTokenTooLong(where: Where): never {
    this.failLimit("maxTokenLength", "the construct that starts here is too long, or is never closed", where);
  }

  /** Throws the error for an exceeded limit. */
  failLimit(limit: keyof Limits, what: string, where: Where): never {
    const value = this.limits[limit].toLocaleString("en-US");
    this.fail("limit-exceeded", `${what}: the limit is ${value}`, where, {
      option: limit,
      lead: "if the file is sound,",
    });
  }

  /** Describes a character that may not appear literally in XML. */
  characterFault(code: number, where: Where): Fault {
    const kind =
      code < 0xa0 ? "the control character" : code < 0xe000 ? "the lone surrogate" : "the character";
    const advice = isChar(code, this.xml11) ? `; write it as &#${code};` : "";
    return {
      code: "forbidden-character",
      reason: `${kind} ${codePointName(code)} is not allowed in XML${advice}`,
      where,
      remedies: code === 0 ? [{ option: "encoding", lead: "if the file is UTF-16," }] : [],
    };
  }

  /** Calls `failUnlessRecovering` for a forbidden character. */
  failCharacter(character: number, where: Where): never {
    const { code, reason, remedies } = this.characterFault(character, where);
    this.failUnlessRecovering(code, reason, where, ...remedies);
  }

  /**
   * Like `fail`, for an error that `recover` can repair. Recovery catches the throw, and reads the token again
   * leniently.
   */
  failUnlessRecovering(code: string, reason: string, where: Where, ...remedies: Remedy[]): never {
    if (this.recovers) this.recovery?.interrupt({ code, reason, where, remedies });
    this.fail(code, reason, where, ...remedies, ...(this.recovers ? [] : [RECOVER]));
  }

  /**
   * Throws at the start of another document. Under `multipleDocuments`, recovery catches that and starts the document.
   */
  failSecondDocument(code: string, what: string, where: Where, ...others: Remedy[]): never {
    const reason = `${what}, so a second document starts here`;
    if (this.options.multipleDocuments === true) {
      this.recovery?.interrupt({ code, reason, where, remedies: [], startsDocument: true });
    }
    this.fail(
      code,
      reason,
      where,
      { option: "multipleDocuments", value: true, lead: "to read each," },
      ...others,
    );
  }

  /**
   * With `recover`, warns of a fault and says `how` it is repaired. Without `recover`, throws the fault as an error.
   */
  warnOfRepair({ code, reason, where, remedies }: Fault, how: string, passage?: Passage): void {
    if (!this.recovers) {
      this.failWithExcerpt(passage ?? this.progress.passage(), code, reason, where, ...remedies, RECOVER);
    }
    const shown = ++this.warnings <= WARNINGS_WITH_EXCERPT ? (passage ?? this.progress.passage()) : null;
    const warning = this.createError(shown, code, `${reason}; ${how}`, where, [...remedies]);
    repairs.add(warning);
    this.pipe.warn(warning);
  }

  /** Throws an XmlError for an error in the input. */
  fail(code: string, reason: string, where: Where, ...remedies: Remedy[]): never {
    this.failWithExcerpt(this.progress.passage(), code, reason, where, ...remedies);
  }

  /** Like `fail`, for text that the tokenizer has not seen. The excerpt is taken from `passage`. */
  failWithExcerpt(
    passage: Passage,
    code: string,
    reason: string,
    where: Where,
    ...remedies: Remedy[]
  ): never {
    const error = this.createError(passage, code, reason, where, remedies);
    inputErrors.set(error, this.receiver);
    throw error;
  }

  /** Reports a problem in the input as a warning. The parse continues. */
  warn(code: string, reason: string, where: Where, ...remedies: Remedy[]): void {
    const passage = ++this.warnings <= WARNINGS_WITH_EXCERPT ? this.progress.passage() : null;
    this.pipe.warn(this.createError(passage, code, reason, where, remedies));
  }

  private createError(
    passage: Passage | null,
    code: string,
    reason: string,
    where: Where,
    remedies: Remedy[],
  ): XmlError {
    const id = locationOf(where);
    const location = locate(this.locations, id, this.systemId);
    if (this.inInternalEntity) {
      reason += ` (in the entity ${shorten(this.openEntities[this.openEntities.length - 1].name)})`;
    }
    if (this.looksLikeHtml && HTML_ERROR_CODES.has(code)) {
      reason += "; this looks like HTML, which needs an HTML parser";
    }
    const inDocument = this.locations.entityOf(id) === 0;
    const shown = inDocument && passage !== null ? excerpt(passage, location.line, location.column) : null;
    return new XmlError(code, reason, { ...location, excerpt: shown, remedies });
  }
}

const inputErrors = new WeakMap<XmlError, Receiver>();

/**
 * Whether the parser that feeds this receiver threw the error because of its input. False for an error that a stage
 * threw.
 */
export function isInputError(error: unknown, receiver: Receiver): error is XmlError {
  return error instanceof XmlError && inputErrors.get(error) === receiver;
}

const repairs = new WeakSet<XmlError>();

/** Whether a warning reports a repair made by `recover`. */
export const isRepair = (warning: XmlError): boolean => repairs.has(warning);

/** The errors that ordinary HTML causes. */
const HTML_ERROR_CODES = new Set([
  "mismatched-tag",
  "bad-markup",
  "bad-reference",
  "undeclared-entity",
  "unexpected-end",
]);
