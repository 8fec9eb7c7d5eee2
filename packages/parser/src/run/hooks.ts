import type { Remedy } from "@xmlpipe/core";

/**
 * A location id, or a function that computes it. The function is used where that work is only worth doing on an error.
 */
export type Where = number | (() => number);

/** An error in the input, as plain data. It becomes a thrown XmlError, or a warning if recovery repairs it. */
export interface Fault {
  readonly code: string;
  readonly reason: string;
  readonly where: Where;
  readonly remedies: readonly Remedy[];
  /** Whether the only problem is that another document starts here. */
  readonly startsDocument?: boolean;
}

/** Processes decoded text before the declaration is read from it and the tokenizer gets it. */
export interface TextFilter {
  write(text: string): void;
  /** Passes on any buffered text, without waiting to see what follows. */
  flush(): void;
}

/** A filter that also replaces the bytes that could not be decoded. */
export interface RepairFilter extends TextFilter {
  /** Takes a byte that is not UTF-8. */
  strayByte(byte: number, reason: string): void;
  /** Reports a byte sequence that is invalid in an encoding other than UTF-8. */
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
  /** Notes that this text before the XML declaration was dropped, so that later positions still count it. */
  skipPreamble(text: string): void;
}

/** What the parser asks of `recovery/`, if a run has the option `recover` or `multipleDocuments`. */
export interface RecoveryHooks {
  /** Inside `attempt`, throws to stop the step with this fault. Otherwise returns, and the caller throws the error. */
  interrupt(fault: Fault): void;
  /** Runs a step of strict parsing. Returns the fault that stopped it, or null. */
  attempt(step: () => unknown): Fault | null;
  /** Scans content with the scanner's cursor, and continues after each fault that the options allow. */
  scan(cursor: object): void;
  /**
   * Under `recover`, called before a start tag's attributes. Interrupts if `neverNested` or `alwaysEmpty` lists the
   * name.
   */
  beforeTag(name: object, location: number): void;
  /** Under `recover`, called for each element that starts. */
  noteElement(name: object, depth: number): void;
  /** Calls `read` for one item of a DTD, and drops the item if it is malformed. */
  readDtdItem(reader: object, read: () => void): void;
  /** Removes the dropped items from the internal subset, which starts at `start` in the DOCTYPE's `source`. */
  repairSubset(subset: string, start: number, source: string): string;
  /** The filter that repairs the characters of an input; null without `recover`. */
  filterFor(input: DecodedInput): RepairFilter | null;
}

/** Resolves a `Where` to its location id. */
export const locationOf = (where: Where): number => (typeof where === "number" ? where : where());
