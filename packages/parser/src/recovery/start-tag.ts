import { detach, nameEnd, shorten } from "@xmlpipe/core";
import { ReceiverOptions } from "@xmlpipe/receiver";
import { expandAttributeValue, LESS_THAN_IN_VALUE } from "../entities/attribute-value";
import type { Fault } from "../run/hooks";
import type { Cursor } from "../scanner/cursor";
import { looksLikeUri } from "../tags/names";
import { FIRST_COUNTS } from "../tags/tag-attributes";
import type { FaultCatcher } from "./fault-catcher";
import type { Nesting } from "./nesting";
import { quotedValue, warnOfOpenQuote } from "./open-quote";
import { AS_TEXT, repairReference } from "./references";
import {
  afterSpace,
  checkLength,
  escapeText,
  cursorLocation,
  cursorIndex,
  moveTo,
  patchCopy,
} from "./cursor-helpers";

/** The indexes of an attribute's parts. Without `=`, the value starts and ends at the end of the name. */
interface LooseAttribute {
  /** The start of the white space before it. */
  readonly start: number;
  readonly name: number;
  readonly nameEnd: number;
  /** The start of the value, which is its opening quote if it has one. */
  readonly value: number;
  readonly end: number;
  /** Whether its value lacks the closing quote. */
  readonly isUnclosed: boolean;
}

/** A tag's attributes and its end. If the text is not a tag, `attributes` is null and `end` is how far it was read. */
export type LooseTag = { readonly attributes: LooseAttribute[] | null; readonly end: number } | "wait";

const UNQUOTED_END = /[ \t\r\n>]|\/>|$/g;
const isQuote = (character: string): boolean => character === '"' || character === "'";

/** Finds the parts of the start tag at the cursor, as HTML would. It changes nothing, since the tag may be cut short. */
export function locateTagParts(cursor: Cursor): LooseTag {
  const { run, text } = cursor;
  const attributes: LooseAttribute[] = [];
  let start = nameEnd(text, cursorIndex(cursor) + 1);
  const qName = text.slice(cursorIndex(cursor) + 1, start);
  if (start < text.length && (qName === "" || (run.namespaces && looksLikeUri(qName)))) {
    return { attributes: null, end: start };
  }
  for (;;) {
    const name = afterSpace(text, start);
    checkLength(cursor, name);
    if (name >= text.length || (name === text.length - 1 && text[name] === "/")) return "wait";
    if (text[name] === ">" || text.startsWith("/>", name)) {
      return { attributes, end: text.indexOf(">", name) + 1 };
    }
    const attributeNameEnd = nameEnd(text, name);
    if (attributeNameEnd === name) return { attributes: null, end: name };
    const equals = afterSpace(text, attributeNameEnd);
    const value = text[equals] === "=" ? afterSpace(text, equals + 1) : attributeNameEnd;
    let end = attributeNameEnd;
    let isUnclosed = false;
    if (value > attributeNameEnd && isQuote(text[value])) {
      const quoted = quotedValue(cursor, value);
      if (quoted === "wait") return quoted;
      ({ end, isUnclosed } = quoted);
    } else if (value > attributeNameEnd) {
      UNQUOTED_END.lastIndex = value;
      end = UNQUOTED_END.exec(text)?.index ?? text.length;
    }
    // One extra attribute is allowed here, since the last may be a name that the end of the chunk has cut short.
    if (
      attributes.push({ start, name, nameEnd: attributeNameEnd, value, end, isUnclosed }) >
      run.limits.maxAttributes + 1
    ) {
      run.failLimit("maxAttributes", "an element has too many attributes", cursorLocation(cursor));
    }
    start = end;
  }
}

/** Sends the start tag that `locateTagParts` found, with a warning for each repair. */
export function repairStartTag(
  catcher: FaultCatcher,
  nesting: Nesting,
  cursor: Cursor,
  attributes: readonly LooseAttribute[],
  end: number,
  fault: Fault,
): void {
  const { elements, text } = cursor;
  checkLength(cursor, end);
  const location = cursorLocation(cursor);
  const start = cursorIndex(cursor) + 1;
  const element = elements.names.get(
    detach(text.slice(start, nameEnd(text, start))),
    cursor.location(cursor.pos + 1),
  );
  nesting.closeIfNeverNested(elements, element, location);
  moveTo(cursor, start);
  elements.attributes.reset();
  for (const attribute of attributes) repairAttribute(catcher, cursor, attribute, fault);
  moveTo(cursor, end);
  const isEmpty = text[end - 2] === "/" && (attributes.at(-1)?.end ?? 0) < end - 1;
  elements.start(element, location, isEmpty ? ReceiverOptions.SELF_CLOSING : 0);
  if (isEmpty || nesting.applyAlwaysEmpty(element, location)) elements.end();
}

function repairAttribute(
  catcher: FaultCatcher,
  cursor: Cursor,
  attribute: LooseAttribute,
  fault: Fault,
): void {
  const { elements, run, text } = cursor;
  const { start, end } = attribute;
  const expect = (what: string, how: string): void =>
    catcher.report(() => cursor.unexpected(cursor.pos, what), how);
  moveTo(cursor, attribute.name);
  const location = cursorLocation(cursor);
  const qName = text.slice(attribute.name, attribute.nameEnd);
  let source = text.slice(start, attribute.value);
  if (start === attribute.name) {
    expect("white space, > or />", "a space is inserted");
    source = ` ${source}`;
  }
  const name = elements.names.get(detach(qName), location);
  const hasValue = attribute.value > attribute.nameEnd;
  const isQuoted = hasValue && isQuote(text[attribute.value]);
  if (hasValue) moveTo(cursor, attribute.value);
  if (hasValue && !isQuoted) {
    expect(`the value of ${shorten(qName)} in quotes`, "it runs to the next space or the tag's end");
  }
  if (!hasValue) {
    const { pos, shift, line, lineStart } = cursor;
    moveTo(cursor, afterSpace(text, end));
    expect(`= and a value after ${shorten(qName)}`, "the value is empty");
    Object.assign(cursor, { pos, shift, line, lineStart });
  }
  const valueStart = isQuoted ? attribute.value + 1 : attribute.value;
  const valueEnd = isQuoted && !attribute.isUnclosed ? end - 1 : end;
  const value = repairValue(catcher, cursor, valueStart, valueEnd, isQuoted);
  const quote = isQuoted ? text[attribute.value] : '"';
  source += `${hasValue ? "" : "="}${quote}${value}${quote}`;
  moveTo(cursor, end);
  if (attribute.isUnclosed) warnOfOpenQuote(cursor, qName, fault);
  const expanded = expandAttributeValue(run, value, () => location);
  const repeated = catcher.attempt(() => elements.attributes.add(name, expanded, location));
  if (repeated !== null) run.warnOfRepair(repeated, FIRST_COUNTS);
  if (repeated !== null || source !== text.slice(start, end)) {
    patchCopy(cursor, end - start, repeated === null ? source : "");
  }
}

/** Returns the value between two indexes, with `<` and bad references escaped so that it can stand between quotes. */
function repairValue(
  catcher: FaultCatcher,
  cursor: Cursor,
  start: number,
  end: number,
  isQuoted: boolean,
): string {
  const { run } = cursor;
  const raw = cursor.text.slice(start, end);
  const special = isQuoted ? /[<&]/g : /[<&"]/g;
  let value = "";
  let from = 0;
  for (let match; (match = special.exec(raw)) !== null;) {
    const { 0: character, index } = match;
    moveTo(cursor, start + index);
    const location = cursorLocation(cursor);
    if (character === "<") {
      run.warnOfRepair(
        { code: "bad-markup", reason: LESS_THAN_IN_VALUE, where: location, remedies: [] },
        AS_TEXT,
      );
    }
    const repaired =
      character === "&"
        ? repairReference(catcher, raw, index, { inValue: true, complete: true, location })
        : { end: index + 1, text: character };
    if (repaired === null || repaired === "wait") continue;
    value += raw.slice(from, index) + escapeText(repaired.text);
    special.lastIndex = from = repaired.end;
  }
  return value + raw.slice(from);
}
