import type { Remedy } from "@xmlpipe/core";

/** A location id, or a way to work one out where that is only worth doing on failure. */
export type Where = number | (() => number);

/** A place at which the strict parser stops. */
export interface Fault {
  readonly code: string;
  readonly reason: string;
  readonly where: Where;
  readonly remedies: readonly Remedy[];
  /** Whether all that is wrong is that another document starts here. */
  readonly startsDocument?: boolean;
}

/** Stands between the decoder and the rest. */
export interface TextFilter {
  write(text: string): void;
  /** Passes on what it holds, as nothing that belongs to it will follow. */
  flush(): void;
}

/** A filter that also takes what could not be decoded. */
export interface MendingFilter extends TextFilter {
  /** Takes a byte that is not UTF-8. */
  strayByte(byte: number, reason: string): void;
  /** Takes bytes that are wrong in another encoding. */
  strayBytes(reason: string): void;
}

/** What recovery needs of a decoder. */
export interface DecodedInput {
  /** 0 for the document, or the number of an external entity. */
  readonly entity: number;
  /** The encoding in use, or null if the input is strings. */
  readonly encodingName: string | null;
  /** Takes the text that has passed the filter. */
  take(text: string): void;
  /** Says that this text was left out, and that the declaration comes next. */
  skipPreamble(text: string): void;
}

/** What the parser asks of `recovery/`, if a run has the option `recover` or `multipleDocuments`. */
export interface RecoveryHooks {
  /** Throws if someone is waiting to deal with a fault. */
  signal(fault: Fault): void;
  /** Runs a strict step, and returns the fault that stopped it. */
  attempt(step: () => unknown): Fault | null;
  /** Scans content with the scanner's cursor, and gets past what it may. */
  scan(cursor: object): void;
  /** Under `recover`, comes before the attributes of each start tag, and signals if the options change its place. */
  beforeTag(name: object, location: number): void;
  /** Under `recover`, comes with each element that starts. */
  noteElement(name: object, depth: number): void;
  /** Reads one item of a DTD with its reader, and leaves it out if it is faulty. */
  readDtdItem(reader: object, read: () => void): void;
  /** Takes the faulty items out of the internal subset that starts at `start` in the DOCTYPE's `source`. */
  mendSubset(subset: string, start: number, source: string): string;
  /** What mends the characters of an input; null without `recover`. */
  filterFor(input: DecodedInput): MendingFilter | null;
}

/** The location id itself. */
export const locationOf = (where: Where): number => (typeof where === "number" ? where : where());
