import { unicodeName } from "@xmlpipe/core";
import type { Sniffed } from "./sniff";

/** The encoding as decided by the first bytes and the `encoding` option, or null if it is left to the declaration. */
export function encodingBeforeDeclaration(sniffed: Sniffed, option: string | undefined): string | null {
  if (option === undefined || sniffed.bomLength > 0) return sniffed.encoding;
  const unicode = unicodeName(option);
  if (unicode !== "UTF-16" && unicode !== "UTF-32") return unicode ?? option;
  return sniffed.encoding?.startsWith(unicode) === true ? sniffed.encoding : `${unicode}BE`;
}

/** The error message if the declared encoding contradicts the one that the first bytes showed; otherwise null. */
export function encodingMismatch(actual: string | null, declared: string): string | null {
  const unicode = unicodeName(declared);
  const agrees =
    actual === null
      ? unicode === null || unicode === "UTF-8"
      : unicode !== null && actual.startsWith(unicode);
  if (agrees) return null;
  const evidence =
    actual === null ? "has one byte for each ASCII character" : `is ${actual} by its first bytes`;
  return `the file declares ${declared} but ${evidence}`;
}
