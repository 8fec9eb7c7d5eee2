// What events say and a tree does not show. It is kept beside an element, and sent again for what has not changed.
import type { ValueParts } from "@xmlpipe/receiver/internal";

/** An attribute that has a type, is a default, or lacks the text of a skipped reference. */
export interface AttributeDetails {
  readonly value: string;
  readonly typeCode: number;
  readonly properties: number;
  readonly parts: ValueParts | null;
}

/** A part of a run of text that has properties, as a CDATA section does. */
export interface Span {
  readonly start: number;
  readonly end: number;
  readonly properties: number;
}

/** A run of text with such parts. If it is empty, it is no child, and stands before the one at its index. */
export interface MarkedText {
  readonly index: number;
  readonly text: string;
  readonly spans: readonly Span[];
  /** Where it starts, if the output needs to know; else 0. */
  readonly locationId: number;
}

export class Details {
  typeCode = -1;
  attributes: Map<string, AttributeDetails> | null = null;
  texts: MarkedText[] | null = null;
  /** Where its comments and the like start, if the output needs to know. */
  locations: Map<object, number> | null = null;
}

/** The marked texts that are still among the children, by the index that each has now. */
export function placeTexts(
  texts: readonly MarkedText[],
  children: readonly unknown[],
): Map<number, MarkedText> {
  const placed = new Map<number, MarkedText>();
  const moved = new Map<unknown, MarkedText[]>();
  for (const run of [...texts].reverse()) {
    const stays =
      run.text === "" ? typeof children[run.index] !== "string" : children[run.index] === run.text;
    if (stays) placed.set(run.index, run);
    else if (moved.get(run.text)?.push(run) === undefined) moved.set(run.text, [run]);
  }
  children.forEach((child, i) => {
    const run = placed.has(i) ? undefined : moved.get(child)?.pop();
    if (run !== undefined) placed.set(i, run);
  });
  return placed;
}
