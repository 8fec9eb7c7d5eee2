import { printable } from "@xmlpipe/core";

/** Text and the position of its first character. */
export interface Passage {
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

const CONTEXT = 60;

/** The position just after a passage. */
export function positionAfter({ text, line, column }: Passage): { line: number; column: number } {
  let lineStart = 1 - column;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === 0x0a || (code === 0x0d && text.charCodeAt(i + 1) !== 0x0a)) {
      line++;
      lineStart = i + 1;
    }
  }
  return { line, column: text.length - lineStart + 1 };
}

/** Roughly how many cells a terminal gives the text. */
function width(text: string): number {
  const cells = text
    .replace(/\p{M}/gu, "")
    .replace(/[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFF00-\uFF60]/g, "  ");
  return cells.length;
}

/** The source line with a caret under a position, or null if the passage does not hold that position. */
export function excerpt(passage: Passage, line: number, column: number): string | null {
  const { text } = passage;
  if (text === "" || line < passage.line || column < 1) return null;
  const lineEnd = /\r\n?|\n/g;
  for (let n = passage.line; n < line; n++) if (!lineEnd.test(text)) return null;
  const start = lineEnd.lastIndex;
  const at = start + column - (line === passage.line ? passage.column : 1);
  if (at < start || at > text.length) return null;
  const from = Math.max(start, at - CONTEXT);
  const before = (at - from < column - 1 ? "…" : "") + printable(text.slice(from, at));
  const [after] = text.slice(at, at + CONTEXT).split(/[\r\n]/);
  const gutter = " ".repeat(String(line).length);
  return `${line} | ${before}${printable(after)}${after.length === CONTEXT ? "…" : ""}\n${gutter} | ${" ".repeat(width(before))}^`;
}
