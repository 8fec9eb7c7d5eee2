import { nameEnd, shorten } from "@xmlpipe/core";
import { ReceiverOptions } from "@xmlpipe/receiver";
import type { InputDecoder } from "../encoding/input";
import { normalizeLineEnds } from "../entities/external";
import { referencedTextProperties } from "../entities/references";
import type { Fault } from "../run/hooks";
import type { Cursor } from "../scanner/cursor";
import { TokenEnd } from "../scanner/token-end";
import { readLateDeclaration } from "./documents";
import type { Guard } from "./guard";
import type { Nesting } from "./nesting";
import { AS_TEXT, mendReference } from "./references";
import { mendStartTag, surveyTag } from "./start-tag";
import { afterSpace, checkLength, escaped, here, indexOf, LEFT_OUT, moveTo, patch } from "./steps";

const PROLOG = /^<(!doctype|\?xml)/i;

/** Repairs the token at the cursor. Each method returns false, and changes nothing, if it needs more input. */
export class ContentMender {
  /** While text outside the root is being dropped, the string that ends that text. Otherwise null. */
  private skipsTo: "<" | "]]>" | null = null;
  /**
   * The offset reached by the last failed attempt to read a tag. A `<` before it is text without another attempt, which
   * keeps time linear.
   */
  #textUpTo = 0;

  constructor(
    private readonly guard: Guard,
    private readonly nesting: Nesting,
    private readonly input: () => InputDecoder,
  ) {}

  /** Drops the rest of a text outside the root, if one is being dropped. Returns whether the scanner can continue. */
  resume(cursor: Cursor): boolean {
    const { skipsTo } = this;
    if (skipsTo === null) return true;
    const { text } = cursor;
    const at = text.indexOf(skipsTo, indexOf(cursor));
    // One or two brackets at the end of the input may be the start of the CDATA section's ]]>.
    const brackets = text.endsWith("]]") ? 2 : text.endsWith("]") ? 1 : 0;
    if (skipsTo === "<") moveTo(cursor, at < 0 ? text.length : at);
    else moveTo(cursor, at < 0 ? Math.max(indexOf(cursor), text.length - brackets) : at + skipsTo.length);
    cursor.run.tap?.leaveOut();
    if (at >= 0) this.skipsTo = null;
    return at >= 0;
  }

  mend(cursor: Cursor, fault: Fault): boolean {
    const { text } = cursor;
    const start = indexOf(cursor);
    if (fault.code === "text-outside-root") {
      return this.#leaveOut(cursor, fault, text.startsWith("<![CDATA[", start) ? "]]>" : "<");
    }
    if (cursor.elements.depth > 0 && PROLOG.test(text.slice(start, start + 9))) {
      return this.#pastedProlog(cursor, fault);
    }
    if (fault.code === "bad-declaration") return readLateDeclaration(cursor, this.input(), fault);
    if (text[start] === "&") return this.#reference(cursor, fault);
    if (text.startsWith("]]>", start)) return this.#asText(cursor, fault, "]]>");
    if (text[start] !== "<") return this.#giveUp(fault);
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

  #giveUp({ code, reason, where, remedies }: Fault): never {
    this.guard.run.fail(code, reason, where, ...remedies);
  }

  #leaveOut(cursor: Cursor, fault: Fault, end: "<" | "]]>"): true {
    cursor.run.warnOfRepair(fault, LEFT_OUT);
    if (cursor.text[indexOf(cursor)] === "<") moveTo(cursor, indexOf(cursor) + 1);
    this.skipsTo = end;
    return true;
  }

  #asText(cursor: Cursor, fault: Fault, text: string): true {
    if (cursor.elements.depth === 0 && !cursor.run.fragment) return this.#leaveOut(cursor, fault, "<");
    cursor.run.warnOfRepair(fault, AS_TEXT);
    return this.#sendText(cursor, indexOf(cursor) + text.length, text);
  }

  #sendText(cursor: Cursor, end: number, text: string): true {
    const location = here(cursor);
    const length = end - indexOf(cursor);
    moveTo(cursor, end);
    patch(cursor, length, escaped(text));
    cursor.receiver.characters(text, location, referencedTextProperties(text));
    return true;
  }

  #reference(cursor: Cursor, fault: Fault): boolean {
    const place = { inValue: false, complete: cursor.last, location: here(cursor) };
    const mended = mendReference(this.guard, cursor.text, indexOf(cursor), place) ?? this.#giveUp(fault);
    return mended !== "wait" && this.#sendText(cursor, mended.end, mended.text);
  }

  /** Drops the XML declaration or the DOCTYPE of a document that was pasted into an element. */
  #pastedProlog(cursor: Cursor, fault: Fault): boolean {
    const token = new TokenEnd();
    if (!token.find(cursor.bytes, cursor.pos, cursor.end)) return false;
    const end = indexOf(cursor) + token.characters;
    checkLength(cursor, end);
    if (fault.code === "bad-declaration") {
      // A declaration followed by the root's name means that the document was truncated and written again. That stays
      // an error.
      const { last, text } = cursor;
      const next = afterSpace(text, end);
      const nextEnd = nameEnd(text, next + 1);
      if (nextEnd >= text.length && !last) return false;
      if (text.slice(next, nextEnd) === `<${cursor.elements.open[0].qName}`) this.#giveUp(fault);
    }
    cursor.run.warnOfRepair(fault, LEFT_OUT);
    // A declaration that lacks its > ends at the next tag.
    moveTo(cursor, cursor.text[end - 1] === "<" ? end - 1 : end);
    cursor.run.tap?.leaveOut();
    return true;
  }

  #comment(cursor: Cursor, fault: Fault): boolean {
    const start = indexOf(cursor);
    const end = cursor.text.indexOf("-->", start + 4);
    if (end < 0) return false;
    checkLength(cursor, end + 3);
    cursor.run.warnOfRepair(fault, "a space is put between the dashes");
    const location = here(cursor);
    const text = cursor.text.slice(start + 4, end).replace(/-(?=-|$)/g, "- ");
    moveTo(cursor, end + 3);
    patch(cursor, end + 3 - start, `<!--${text}-->`);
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
    const tag = surveyTag(cursor);
    if (tag === "wait") return false;
    if (tag.attributes === null) {
      if (isInDocument) this.#textUpTo = run.offset + tag.end - indexOf(cursor);
      return this.#asText(cursor, fault, "<");
    }
    mendStartTag(this.guard, this.nesting, cursor, tag.attributes, tag.end, fault);
    return true;
  }

  #endTag(cursor: Cursor, fault: Fault): boolean {
    const { elements, run, text } = cursor;
    const start = indexOf(cursor) + 2;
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
    const meant = nesting.openNames.depthOf(elements, qName, true);
    if (meant === 0) {
      run.warnOfRepair(fault, LEFT_OUT);
      moveTo(cursor, close + 1);
      run.tap?.leaveOut();
      return true;
    }
    const right = elements.open[meant - 1].qName;
    nesting.closeWithin(elements, meant, fault, `it is read as </${shorten(right)}>`);
    moveTo(cursor, qNameEnd);
    patch(cursor, qName.length, right);
    moveTo(cursor, close + 1);
    elements.end();
    return true;
  }
}
