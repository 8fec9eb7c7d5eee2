import { shorten } from "@xmlpipe/core";
import type { Run, Where } from "../run/run";
import { TextBuilder } from "../text/text-builder";
import { enterEntity, findEntity, leaveEntity, warnOfUnread } from "./entities";
import { referencedCharacter, referenceEnd } from "./references";

/** Why `<` is refused in an attribute value. */
export const LESS_THAN_IN_VALUE =
  "an attribute value may not have < in it; write &lt;, or add the quote that is missing";

/** Stands on each side of a skipped entity's name in a value. XML forbids it, so no document has one. */
const SKIPPED = "\uFFFE";

/** A value with skipped references in it, as text, a name, text and so on; null if it has none. */
export function splitAtSkipped(run: Run, value: string): string[] | null {
  return run.skippedInValue && value.includes(SKIPPED) ? value.split(SKIPPED) : null;
}

/** Joins the text in the result of `splitAtSkipped`, and warns that the references are left out. */
export function leaveOutSkipped(
  run: Run,
  attribute: string,
  parts: readonly string[],
  tokenized: boolean,
  where: Where,
): string {
  const [, name] = parts;
  const more = parts.length > 3 ? ` and ${(parts.length - 3) / 2} more` : "";
  const reason = `the value of ${shorten(attribute)} lacks the text of &${shorten(name)};${more}, which is not declared in the part of the DTD that was read`;
  warnOfUnread(run, reason, where);
  const text = parts.filter((_, i) => i % 2 === 0).join("");
  return tokenized ? collapseSpaces(text) : text;
}

/**
 * Section 3.3.3: replaces the references and white space in the source text of a value. `locate` returns the location
 * of an index in `raw`. If `expand` is false, only the syntax of entity references is checked.
 */
export function expandAttributeValue(
  run: Run,
  raw: string,
  locate: (index: number) => number,
  expand = true,
): string {
  const value = new TextBuilder();
  const outer: { text: string; index: number }[] = [];
  let text = raw;
  let index = 0;
  /** The index in `raw` of what is being replaced. */
  let origin = 0;
  const where = (): number => locate(origin);
  for (;;) {
    const start = index;
    let code = 0;
    while (index < text.length && (code = text.charCodeAt(index)) > 0x0d && code !== 0x26 && code !== 0x3c) {
      index++;
    }
    if (index > start) value.add(text.slice(start, index));
    if (value.length > run.limits.maxTokenLength) run.failTokenTooLong(where);
    if (outer.length === 0) origin = index;

    if (index >= text.length) {
      const resumed = outer.pop();
      if (resumed === undefined) return value.toString();
      leaveEntity(run);
      ({ text, index } = resumed);
    } else if (code === 0x3c) {
      run.failUnlessRecovering("bad-markup", LESS_THAN_IN_VALUE, where);
    } else if (code !== 0x26) {
      // In an entity's text, a carriage return comes from a character reference and is no part of a line end.
      const pair =
        code === 0x0d && text[index + 1] === "\n" && outer.length === 0 && run.openEntities.length === 0;
      value.add(code === 0x09 || code === 0x0a || code === 0x0d ? " " : text[index]);
      index += pair ? 2 : 1;
    } else {
      const end = referenceEnd(run, text, index, true, where);
      const body = text.slice(index + 1, end);
      index = end + 1;
      const character = referencedCharacter(run, body, where);
      const entity = character === null && expand ? findEntity(run, body, true, where) : null;
      if (entity === null) {
        const skipped = character === null && expand;
        run.skippedInValue ||= skipped;
        value.add(skipped ? SKIPPED + body + SKIPPED : (character ?? ""));
        continue;
      }
      enterEntity(run, entity, where);
      outer.push({ text, index });
      if (entity.literal && entity.text.includes(SKIPPED)) run.failCharacter(SKIPPED.charCodeAt(0), where);
      if (entity.literal) value.add(entity.text);
      text = entity.literal ? "" : entity.text;
      index = 0;
    }
  }
}

/**
 * Expands the value of an attribute in a tag. `source` runs from the name up to the closing quote, and the value starts
 * at `valueStart` in it.
 */
export function expandAttribute(run: Run, source: string, valueStart: number, location: number): string {
  const exact = !run.inInternalEntity;
  const locate = (index: number): number =>
    exact ? run.locationAfter(location, source.slice(0, valueStart + index)) : location;
  return expandAttributeValue(run, source.slice(valueStart), locate);
}

/**
 * The further normalisation for types other than CDATA. Only spaces collapse, not a tab or line end from a character
 * reference.
 */
export function collapseSpaces(value: string): string {
  return value.includes(" ") ? value.replace(/ {2,}/g, " ").replace(/^ | $/g, "") : value;
}
