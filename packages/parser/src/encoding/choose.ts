import { unicodeName } from "@xmlpipe/core";
import type { Sniffed } from "./sniff";

/** The encoding that the first bytes and the `encoding` option settle before any declaration is read, or null. */
export function settledEncoding(sniffed: Sniffed, option: string | undefined): string | null {
  if (option === undefined || sniffed.mark > 0) return sniffed.encoding;
  const unicode = unicodeName(option);
  if (unicode !== "UTF-16" && unicode !== "UTF-32") return unicode ?? option;
  return sniffed.encoding?.startsWith(unicode) === true ? sniffed.encoding : `${unicode}BE`;
}

/** Why a declared encoding cannot be true, given what the first bytes showed; null if it can. */
export function contradiction(actual: string | null, declared: string): string | null {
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
