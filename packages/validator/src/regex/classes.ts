import { isNameStart, isSpace, tokenEnd } from "@xmlpipe/core";
import { BLOCKS } from "./blocks";

/** A set of characters, as a test of a code point. */
export type CharacterClass = (code: number) => boolean;

const CATEGORY = /^(L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

export const not =
  (set: CharacterClass): CharacterClass =>
  (code) =>
    !set(code);

export const range =
  (first: number, last: number): CharacterClass =>
  (code) =>
    code >= first && code <= last;

function matching(source: string): CharacterClass {
  const pattern = new RegExp(source, "u");
  return (code) => pattern.test(String.fromCodePoint(code));
}

/** The class of `\p{name}`, or null if there is none. */
export function propertyClass(name: string): CharacterClass | null {
  if (CATEGORY.test(name)) return matching(`\\p{${name}}`);
  if (!name.startsWith("Is") || !Object.hasOwn(BLOCKS, name.slice(2))) return null;
  const ends = BLOCKS[name.slice(2)];
  return (code) => ends.some((first, i) => i % 2 === 0 && code >= first && code <= ends[i + 1]);
}

/** The class of `\s`, `\i`, `\c`, `\d` or `\w`, by its small letter. */
export function escapeClass(letter: string): CharacterClass | null {
  if (letter === "s") return isSpace;
  if (letter === "i") return isNameStart;
  if (letter === "c") return (code) => tokenEnd(String.fromCodePoint(code), 0) > 0;
  if (letter === "d") return propertyClass("Nd");
  return letter === "w" ? matching("[^\\p{P}\\p{Z}\\p{C}]") : null;
}
