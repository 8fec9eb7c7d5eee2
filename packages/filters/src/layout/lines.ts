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

/** What a rule about comments needs to know of a child: a comment, white space with so many line ends, or neither. */
export type ChildShape = "comment" | number | null;

/**
 * The index of the first comment that belongs to the element at `index`, or `index` if none does. Those are the
 * comments that start the lines just above it, up to a blank line.
 */
export function firstCommentAbove(index: number, shapeAt: (index: number) => ChildShape): number {
  let first = index;
  for (let i = index - 1; ; i--) {
    const shape = shapeAt(i);
    if (shape === null || (shape !== "comment" && shape > 1)) return first;
    const before = shapeAt(i - 1);
    if (shape === "comment" && typeof before === "number" && before > 0) first = i;
  }
}

/** How many line ends a text has. */
export function lineEndsIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** The indentation of a new line above an element's comments: the element's own, unless its first comment has more. */
export const indentAbove = (ofComment: string, ofElement: string | null): string =>
  ofElement?.startsWith(ofComment) === true ? ofElement : ofComment;

/**
 * The indentation of a new child in an element whose only children are comments. It is theirs, unless they stand at the
 * element's own margin, `outer`.
 */
export const indentAmongComments = (ofComment: string, outer: string | null, unit: () => string): string =>
  outer === null || ofComment.length > outer.length ? ofComment : outer + unit();
