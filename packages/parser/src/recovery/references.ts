import { expandAttributeValue } from "../entities/attribute-value";
import { findEntity } from "../entities/entities";
import { htmlCharacter } from "../entities/html-characters";
import { referencedCharacter, referenceEnd } from "../entities/references";
import type { FaultCatcher } from "./fault-catcher";

/** The replacement for a bad reference. */
export interface RepairedReference {
  /** The index after the reference. */
  readonly end: number;
  readonly text: string;
}

export const AS_TEXT = "it is read as text";
export const AS_REPLACEMENT = "it is read as U+FFFD";

const codeOf = (body: string): number =>
  body[1] === "x" ? parseInt(body.slice(2), 16) : parseInt(body.slice(1), 10);
const isSurrogate = (code: number, first: number): boolean => code >= first && code < first + 0x400;

/** A numeric character reference, or any prefix of one. */
const NUMERIC = /(?:&(#x[0-9a-fA-F]*|#[0-9]*)?(;)?)?/y;

/**
 * Repairs the reference at `start`, and warns. Returns null if the reference needs no repair, and "wait" if the text is
 * not `complete` and ends too early to tell.
 */
export function repairReference(
  catcher: FaultCatcher,
  text: string,
  start: number,
  place: { inValue: boolean; complete: boolean; location: number },
): RepairedReference | "wait" | null {
  const { run } = catcher;
  const { complete, inValue, location } = place;
  const { expandedLength } = run;
  let end = start + 1;
  let body = "";
  const fault = catcher.attempt(() => {
    const semicolon = referenceEnd(run, text, start, complete, location);
    end = semicolon + 1;
    if (semicolon < 0) return;
    body = text.slice(start + 1, semicolon);
    if (referencedCharacter(run, body, location) !== null) return;
    if (inValue) expandAttributeValue(run, `&${body};`, () => location);
    else findEntity(run, body, false, location);
  });
  run.expandedLength = expandedLength;
  // An `end` of 0 means that the text ran out before the semicolon.
  if (fault === null) return end === 0 ? "wait" : null;

  if (!body.startsWith("#")) {
    const html = run.dtd?.entities.has(body) === true ? undefined : htmlCharacter(body);
    run.warnOfRepair(fault, html === undefined ? AS_TEXT : "it is read as in HTML");
    return { end, text: html ?? text.slice(start, end) };
  }
  // A surrogate pair written as two references, such as &#xD83D;&#xDE00;, is read as one character.
  if (isSurrogate(codeOf(body), 0xd800)) {
    NUMERIC.lastIndex = end;
    const [all = "", next = "", closed] = (NUMERIC.exec(text) ?? []) as (string | undefined)[];
    if (closed === undefined && end + all.length === text.length && !complete) return "wait";
    if (closed !== undefined && isSurrogate(codeOf(next), 0xdc00)) {
      run.warnOfRepair(fault, "it is joined with the next reference into one character");
      return { end: end + all.length, text: String.fromCharCode(codeOf(body), codeOf(next)) };
    }
  }
  run.warnOfRepair(fault, AS_REPLACEMENT);
  return { end, text: "\uFFFD" };
}
