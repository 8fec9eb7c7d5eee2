// `split`'s option `repeat` and the option `context` of `records` both keep elements that stand outside the records.
// A Marker in front of the stage matches their path, and sets a bit on their start tags.
import { shorten } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";
import type { Path, PathOptions } from "@xmlpipe/xpath";
import { withLookahead } from "./lookahead";
import { Marker } from "./marker";
import type { OpenTag } from "./open-tag";

/** A private property bit of `startElement`, set on the elements that are to be kept. */
const IS_KEPT = 1 << 27;

/** Puts a marker for the elements that `path` selects in front of a stage. */
export function markingKept(stage: Receiver, path: Path, options: PathOptions): Receiver {
  const mark = (tag: OpenTag): void => {
    tag.properties |= IS_KEPT;
  };
  return withLookahead(new Marker(stage, path, { ...options, onStep: undefined }, mark));
}

/** Whether the properties of a start tag have the marker's bit. */
export const isMarked = (properties: number): boolean => (properties & IS_KEPT) !== 0;

/** The properties without that bit, which must not go past the stage. */
export const withoutMark = (properties: number): number => properties & ~IS_KEPT;

/** Throws for a record inside an element that is being kept. `purpose` completes "cannot be". */
export function failForRecordIn(kept: OpenTag, record: OpenTag, purpose: string): never {
  record.fail(
    "bad-path",
    `<${shorten(kept.name.displayName)}> cannot be ${purpose}, because it holds this record`,
  );
}
