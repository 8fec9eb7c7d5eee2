import { detach, nameEnd, utf8Length } from "@xmlpipe/core";
import type { Name, Spelling } from "../tags/names";
import { Class, CLASSES as TABLE } from "./bytes";
import type { Cursor } from "./cursor";

const CLASSES = TABLE;
const LONGEST_IN_WORDS = 256;

/** Whether the bytes at `pos` start with the name. It compares four at a time and makes no string. */
export function startsWithName({ view }: Cursor, pos: number, name: Spelling): boolean {
  const { words } = name;
  for (let i = 0; i < words.length; i++, pos += 4) if (view.getInt32(pos, true) !== words[i]) return false;
  return (view.getInt32(pos, true) & name.tailMask) === name.tail;
}

/** Whether the name at `pos` is this one. */
export function isNameAt(cursor: Cursor, pos: number, name: Spelling): boolean {
  return (
    startsWithName(cursor, pos, name) &&
    (CLASSES[cursor.bytes[pos + name.byteLength]] & Class.AfterName) !== 0
  );
}

function hashAt({ bytes }: Cursor, pos: number): number {
  let hash = 0;
  for (let byte = bytes[pos]; (CLASSES[byte] & Class.Name) !== 0; byte = bytes[++pos]) {
    hash = (Math.imul(hash, 31) + byte) | 0;
  }
  return hash ^ (hash >>> 8);
}

/** The entry for the name at `pos`, if the table has one. Unlike `findName`, this never throws. */
export function knownName(cursor: Cursor, pos: number): Name | null {
  const { names } = cursor.elements;
  const known = names.byHash[hashAt(cursor, pos) & (names.byHash.length - 1)];
  if (known !== undefined && isNameAt(cursor, pos, known)) return known;
  const start = pos - cursor.shift;
  const name = names.peek(cursor.text.slice(start, nameEnd(cursor.text, start)));
  return name !== undefined && isNameAt(cursor, pos, name) ? name : null;
}

/** The entry for the name at `pos`; null if there is none, or if it runs to the end of the input. */
export function findName(cursor: Cursor, pos: number): Name | null {
  const { names } = cursor.elements;
  const hash = hashAt(cursor, pos);
  const slot = hash & (names.byHash.length - 1);
  const known = names.byHash[slot];
  if (known !== undefined && isNameAt(cursor, pos, known)) return known;

  const spelling = findSpelling(cursor, pos, hash & (spellings.length - 1));
  if (spelling === null) return null;
  const name = names.get(spelling.qName, cursor.location(pos));
  name.spell(spelling);
  return (names.byHash[slot] = name);
}

/**
 * The spellings that any parser has met lately, by hash. They hold no state of a run, and save most of the set-up
 * for a program that reads many small documents.
 */
const spellings = new Array<Spelling | undefined>(1024);

function findSpelling(cursor: Cursor, pos: number, slot: number): Spelling | null {
  const known = spellings[slot];
  if (known !== undefined && isNameAt(cursor, pos, known)) return known;
  const text = readName(cursor, pos);
  if (text === null) return null;
  const qName = detach(text);
  const byteLength = utf8Length(qName);
  // A very long name gets a tail that never matches, and is looked up as a string each time. That saves memory.
  if (byteLength > LONGEST_IN_WORDS) return { qName, byteLength, words: [], tail: -1, tailMask: 0 };
  const words = [];
  for (const end = pos + byteLength - 3; pos < end; pos += 4) words.push(cursor.view.getInt32(pos, true));
  const tailMask = (1 << (8 * (byteLength & 3))) - 1;
  return (spellings[slot] = {
    qName,
    byteLength,
    words,
    tail: cursor.view.getInt32(pos, true) & tailMask,
    tailMask,
  });
}

/** [5] Name, as a string; null if there is none at `pos`, or if it runs to the end of the input. */
export function readName(cursor: Cursor, pos: number): string | null {
  const { text } = cursor;
  const start = pos - cursor.shift;
  const end = nameEnd(text, start);
  const name = text.slice(start, end);
  if (name.length > cursor.run.limits.maxNameLength) cursor.run.checkName(name, cursor.location(pos));
  return end === start || end === text.length ? null : name;
}

/** The position after text that starts at `pos` and has no line end. */
export function skipText(cursor: Cursor, pos: number, text: string): number {
  const length = utf8Length(text);
  cursor.shift += length - text.length;
  return pos + length;
}

/** No name could be read at `pos`. Returns false if the input only ends too early, and otherwise throws. */
export function missingName(cursor: Cursor, pos: number, expected: string): false {
  const start = pos - cursor.shift;
  return nameEnd(cursor.text, start) === start && cursor.unexpected(pos, expected);
}
