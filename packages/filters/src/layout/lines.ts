// The rules about lines and indentation that the edits of a tree, the stages and `preserve` share.
import { isWhitespace } from "@xmlpipe/core";

/** How much of the text before a tag is kept to find its indentation. Longer indentation is not worth copying. */
const MAX_GAP_LENGTH = 1024;

/** Appends a piece of text to a gap, the text before a tag. When pieces are joined, only the end is kept. */
export const extendGap = (gap: string, piece: string): string =>
  gap === "" ? piece : (gap + piece).slice(-MAX_GAP_LENGTH);

/** The indentation that a child ends with, if it is white space with a line end; else null. */
export function trailingIndentOf(child: unknown): string | null {
  const isLines = typeof child === "string" && child.includes("\n") && isWhitespace(child);
  return isLines ? child.slice(child.lastIndexOf("\n") + 1) : null;
}

/** The text up to and including its last line end. */
export const withoutLastLine = (text: string): string => text.slice(0, text.lastIndexOf("\n") + 1);

/** What the indentation `inner` adds to `outer`; null if it does not start with `outer`. */
export const indentUnitBetween = (outer: string | null, inner: string | null): string | null =>
  outer !== null && inner?.startsWith(outer) === true ? inner.slice(outer.length) : null;

/** How many blank lines a run of white space has. It may have any kind of line end. */
export const blankLinesIn = (space: string): number =>
  Math.max((space.match(/\r\n?|\n/g)?.length ?? 0) - 1, 0);

/**
 * How much of the white space after a removed node goes with it: the rest of its line, and as many blank lines as there
 * are above it. So one blank line is left where two would meet. The result is 0 if the node does not end its line.
 */
export function lengthOfRemovedLines(after: string, blankLinesAbove: number): number {
  const lines = after.match(/[ \t]*(?:\r\n?|\n)/gy) ?? [];
  return lines.slice(0, 1 + blankLinesAbove).join("").length;
}
