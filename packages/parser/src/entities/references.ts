import { isChar, isWhitespace, nameEnd, shorten } from "@xmlpipe/core";
import { ReceiverOptions } from "@xmlpipe/receiver";
import type { Run, Where } from "../run/run";

const DECIMAL = /[0-9]*/y;
const HEXADECIMAL = /[0-9a-fA-F]*/y;

/**
 * [67] Reference: returns the index of the `;` that ends the reference at `start`. If the text ends first, returns -1,
 * or throws if the text is `complete`.
 */
export function referenceEnd(run: Run, text: string, start: number, complete: boolean, where: Where): number {
  let from = start + 1;
  let end: number;
  if (text[from] === "#") {
    const digits = text[from + 1] === "x" ? HEXADECIMAL : DECIMAL;
    from += digits === DECIMAL ? "#".length : "#x".length;
    digits.lastIndex = from;
    digits.test(text);
    end = digits.lastIndex;
  } else {
    end = nameEnd(text, from);
    // XML's five predefined names, of up to four letters, are exempt from the limit: the scanner mostly reads them
    // without coming here.
    if (end - from > Math.max(run.limits.maxNameLength, 4)) run.checkName(text.slice(from, end), where);
  }
  if (end > from && text[end] === ";") return end;
  if (end >= text.length && !complete) return -1;
  run.failUnlessRecovering(
    "bad-reference",
    "this & does not start a reference such as &name; or &#38;; write &amp; for an ampersand",
    where,
  );
}

/**
 * The character for the text between `&` and `;`, or null if that names an entity other than the five predefined ones.
 */
export function referencedCharacter(run: Run, body: string, where: Where): string | null {
  switch (body) {
    case "amp":
      return "&";
    case "lt":
      return "<";
    case "gt":
      return ">";
    case "quot":
      return '"';
    case "apos":
      return "'";
  }
  if (!body.startsWith("#")) return null;
  const code = body[1] === "x" ? parseInt(body.slice(2), 16) : parseInt(body.slice(1), 10);
  if (isChar(code, run.xml11)) return String.fromCodePoint(code);
  run.failUnlessRecovering(
    "forbidden-character",
    `&${shorten(body)}; stands for a character that XML ${run.xml11 ? "1.1" : "1.0"} does not allow`,
    where,
  );
}

/** The event properties for text that contains a reference, or that comes from an entity. */
export function referencedTextProperties(text: string): number {
  return isWhitespace(text) ? ReceiverOptions.REFERENCED_SPACE : 0;
}
