import { nameEnd, shorten } from "@xmlpipe/core";
import { ReceiverOptions } from "@xmlpipe/receiver";
import type { InputDecoder } from "../encoding/input";
import { normalizeLineEnds } from "../entities/external";
import { referencedTextProperties } from "../entities/references";
import type { Fault } from "../run/hooks";
import type { Cursor } from "../scanner/cursor";
import { TokenEnd } from "../scanner/token-end";
import { readLateDeclaration } from "./documents";
import type { FaultCatcher } from "./fault-catcher";
import type { Nesting } from "./nesting";
import { AS_TEXT, repairReference } from "./references";
import { repairStartTag, locateTagParts } from "./start-tag";
import {
  afterSpace,
  checkLength,
  escapeText,
  cursorLocation,
  cursorIndex,
  LEFT_OUT,
  moveTo,
  patchCopy,
} from "./cursor-helpers";

const PROLOG = /^<(!doctype|\?xml)/i;

/** Repairs the token at the cursor. Each method returns false, and changes nothing, if it needs more input. */
export class ContentRepairer {
  /** While text outside the root is being dropped, the string that ends that text. Otherwise null. */
  private skipsTo: "<" | "]]>" | null = null;
  /**
   * The offset reached by the last failed attempt to read a tag. A `<` before it is text without another attempt, which
   * keeps time linear.
   */
  #textUpTo = 0;

  constructor(
    private readonly catcher: FaultCatcher,
    private readonly nesting: Nesting,
    private readonly input: () => InputDecoder,
  ) {}

  /** Drops the rest of a text outside the root, if one is being dropped. Returns whether the scanner can continue. */
  resume(cursor: Cursor): boolean {
    const { skipsTo } = this;
    if (skipsTo === null) return true;
    const { text } = cursor;
    const at = text.indexOf(skipsTo, cursorIndex(cursor));
    // One or two brackets at the end of the input may be the start of the CDATA section's ]]>.
    const brackets = text.endsWith("]]") ? 2 : text.endsWith("]") ? 1 : 0;
    if (skipsTo === "<") moveTo(cursor, at < 0 ? text.length : at);
    else moveTo(cursor, at < 0 ? Math.max(cursorIndex(cursor), text.length - brackets) : at + skipsTo.length);
    cursor.run.tap?.leaveOut();
    if (at >= 0) this.skipsTo = null;
    return at >= 0;
  }

  repair(cursor: Cursor, fault: Fault): boolean {
    const { text } = cursor;
    const start = cursorIndex(cursor);
    if (fault.code === "text-outside-root") {
      return this.#leaveOut(cursor, fault, text.startsWith("<![CDATA[", start) ? "]]>" : "<");
    }
    if (cursor.elements.depth > 0 && PROLOG.test(text.slice(start, start + 9))) {
      return this.#pastedProlog(cursor, fault);
    }
    if (fault.code === "bad-declaration") return readLateDeclaration(cursor, this.input(), fault);
    if (text[start] === "&") return this.#reference(cursor, fault);
    if (text.startsWith("]]>", start)) return this.#asText(cursor, fault, "]]>");
    if (text[start] !== "<") return this.#fail(fault);
    if (text.startsWith("<!--", start)) return this.#comment(cursor, fault);
    // It may yet turn out to be a DOCTYPE in lower case.
    if (!cursor.last && "<!doctype".startsWith(text.slice(start, start + 9).toLowerCase())) return false;
    if (text[start + 1] === "/") return this.#endTag(cursor, fault);
    return this.#startTag(cursor, fault);
  }

  /** Whether the `<` at the cursor is known to be text, because a failed attempt to read a tag has passed over it. */
  isKnownText(cursor: Cursor): boolean {
    return cursor.origin === 0 && cursor.run.offset < this.#textUpTo;
  }

  #fail({ code, reason, where, remedies }: Fault): never {
    this.catcher.run.fail(code, reason, where, ...remedies);
  }

  #leaveOut(cursor: Cursor, fault: Fault, end: "<" | "]]>"): true {
    cursor.run.warnOfRepair(fault, LEFT_OUT);
    if (cursor.text[cursorIndex(cursor)] === "<") moveTo(cursor, cursorIndex(cursor) + 1);
    this.skipsTo = end;
    return true;
  }

  #asText(cursor: Cursor, fault: Fault, text: string): true {
    if (cursor.elements.depth === 0 && !cursor.run.fragment) return this.#leaveOut(cursor, fault, "<");
    cursor.run.warnOfRepair(fault, AS_TEXT);
    return this.#sendText(cursor, cursorIndex(cursor) + text.length, text);
  }

  #sendText(cursor: Cursor, end: number, text: string): true {
    const location = cursorLocation(cursor);
    const length = end - cursorIndex(cursor);
    moveTo(cursor, end);
    patchCopy(cursor, length, escapeText(text));
    cursor.receiver.characters(text, location, referencedTextProperties(text));
    return true;
  }

  #reference(cursor: Cursor, fault: Fault): boolean {
    const place = { inValue: false, complete: cursor.last, location: cursorLocation(cursor) };
    const repaired =
      repairReference(this.catcher, cursor.text, cursorIndex(cursor), place) ?? this.#fail(fault);
    return repaired !== "wait" && this.#sendText(cursor, repaired.end, repaired.text);
  }

  /** Drops the XML declaration or the DOCTYPE of a document that was pasted into an element. */
  #pastedProlog(cursor: Cursor, fault: Fault): boolean {
    const token = new TokenEnd();
    if (!token.find(cursor.bytes, cursor.pos, cursor.end)) return false;
    const end = cursorIndex(cursor) + token.characters;
    checkLength(cursor, end);
    if (fault.code === "bad-declaration") {
      // A declaration followed by the root's name means that the document was truncated and written again. That stays
      // an error.
      const { last, text } = cursor;
      const next = afterSpace(text, end);
      const nextEnd = nameEnd(text, next + 1);
      if (nextEnd >= text.length && !last) return false;
      if (text.slice(next, nextEnd) === `<${cursor.elements.open[0].qName}`) this.#fail(fault);
    }
    cursor.run.warnOfRepair(fault, LEFT_OUT);
    // A declaration that lacks its > ends at the next tag.
    moveTo(cursor, cursor.text[end - 1] === "<" ? end - 1 : end);
    cursor.run.tap?.leaveOut();
    return true;
  }

  #comment(cursor: Cursor, fault: Fault): boolean {
    const start = cursorIndex(cursor);
    const end = cursor.text.indexOf("-->", start + 4);
    if (end < 0) return false;
    checkLength(cursor, end + 3);
    cursor.run.warnOfRepair(fault, "a space is put between the dashes");
    const location = cursorLocation(cursor);
    const text = cursor.text.slice(start + 4, end).replace(/-(?=-|$)/g, "- ");
    moveTo(cursor, end + 3);
    patchCopy(cursor, end + 3 - start, `<!--${text}-->`);
    cursor.receiver.comment(
      cursor.origin === 0 ? normalizeLineEnds(text) : text,
      location,
      ReceiverOptions.CHECKED,
    );
    return true;
  }

  #startTag(cursor: Cursor, fault: Fault): boolean {
    const { run } = cursor;
    const isInDocument = cursor.origin === 0;
    if (this.isKnownText(cursor)) return this.#asText(cursor, fault, "<");
    const tag = locateTagParts(cursor);
    if (tag === "wait") return false;
    if (tag.attributes === null) {
      if (isInDocument) this.#textUpTo = run.offset + tag.end - cursorIndex(cursor);
      return this.#asText(cursor, fault, "<");
    }
    repairStartTag(this.catcher, this.nesting, cursor, tag.attributes, tag.end, fault);
    return true;
  }

  #endTag(cursor: Cursor, fault: Fault): boolean {
    const { elements, run, text } = cursor;
    const start = cursorIndex(cursor) + 2;
    const qNameEnd = nameEnd(text, start);
    const close = qNameEnd === start ? start : afterSpace(text, qNameEnd);
    checkLength(cursor, close);
    if (close === text.length) return false;
    if (qNameEnd === start || text[close] !== ">") return this.#asText(cursor, fault, "<");
    const qName = text.slice(start, qNameEnd);
    const { nesting } = this;
    const depth = nesting.openNames.depthOf(elements, qName);
    if (depth > 0) {
      // The scanner then reads the tag again.
      nesting.closeWithin(elements, depth, fault, "the elements in between are closed");
      return true;
    }
    const depthInAnyCase = nesting.openNames.depthOf(elements, qName, true);
    if (depthInAnyCase === 0) {
      run.warnOfRepair(fault, LEFT_OUT);
      moveTo(cursor, close + 1);
      run.tap?.leaveOut();
      return true;
    }
    const openName = elements.open[depthInAnyCase - 1].qName;
    nesting.closeWithin(elements, depthInAnyCase, fault, `it is read as </${shorten(openName)}>`);
    moveTo(cursor, qNameEnd);
    patchCopy(cursor, qName.length, openName);
    moveTo(cursor, close + 1);
    elements.end();
    return true;
  }
}
