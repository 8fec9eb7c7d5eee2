/** The first and the last location id of the events that a stage holds back, or null while it holds none. */
export type HeldRange = readonly [first: number, last: number] | null;

/** How far a parser has read. It is valid during each event. */
export interface SourceProgress {
  /** How many characters of text have been read, up to the end of the current token or entity reference; at the end, Infinity. */
  offset(): number;
  /** Whether the event comes from an entity's content. */
  inEntity(): boolean;
}

/** A start tag as it stands in a file. */
export interface TagText {
  readonly text: string;
  /** The column of its `<`, counted from 1. */
  readonly column: number;
  /** Whether its end tag follows at once, as in `<a></a>`. */
  readonly isEmptyPair: boolean;
}

/** How an element of another document was written there. */
export interface ElementText extends TagText {
  /** From each piece of its own text to how that was written each time. A piece that was always written plainly is left out. */
  readonly texts: ReadonlyMap<string, readonly string[]>;
}

/** Gets a parser's input beside its events, to write it again as it was. */
export interface SourceTap {
  /** What the stages hold back. */
  readonly holders: (() => HeldRange)[];
  /** The elements that the stages were given as `mixedContent`. A node that is removed from one leaves its line. */
  readonly mixedContent: string[];
  /** A stage is about to send an element of another document, with this location id. */
  noteForeign?(locationId: number, element: ElementText): void;
  /** The next text, after any byte order mark, with the bytes that it came from if they are not UTF-8. */
  text(text: string, source: { readonly encoding: string; readonly bytes: Uint8Array } | null): void;
  /** Comes before `startDocument`. `encoding` is null for a string, and `declaration` is empty if there is none. */
  begin(
    start: { readonly encoding: string | null; readonly marked: boolean; readonly declaration: string },
    progress: SourceProgress,
  ): void;
  /** Comes after the events of an entity reference, if it had any. */
  endReference(): void;
  /** A repair: the text between two offsets, which no event has been sent for yet, is to be copied as `text`. */
  replace(from: number, to: number, text: string): void;
  /** A repair: what has been read since the last event must not be copied, nor the entity that it lies in. */
  leaveOut(): void;
  /** A repair: the next start tag has other attributes or declarations than those that are written in it. */
  repairTag(): void;
}
