// Checks a whole element without making strings or events. It reports no error: at anything that is wrong or merely
// unusual it gives up, and the ordinary scanner reads the element from its start.
import { attributeLength, elementLength } from "@xmlpipe/core";
import { sendSkipped, type Subtree, TagField, TagForm, wantsEvents } from "@xmlpipe/receiver";
import type { Name } from "../tags/names";
import { Byte, skipPlainWords, skipSpaces } from "./bytes";
import { commonReference, isSpaceReference, lengthOf } from "./common-reference";
import type { Cursor } from "./cursor";
import { isNameAt, knownName, startsWithName } from "./names";

/** Each level of a refused element may be checked once more, so this bounds how often a byte is scanned. */
const MAX_DEPTH = 16;
const FIRST_TAGS = 64;
const MAX_TAGS = 1024;
/** After many refusals in a row, only one in about so many elements of a name is tried. */
const MAX_PAUSE = 256;

/** What the methods here return in place of a position when they give up. */
const GIVE_UP = -1;

const NO_TAGS = new Int32Array(0);

class NameList {
  readonly codes: number[] = [];
  count = 0;
}

/** Checks an element. Its fields then describe that element to the stages. */
export class SubtreeScanner implements Subtree {
  readonly isHeld = false;
  nameCode = 0;
  locationId = 0;
  readonly elementNames = new NameList();
  readonly attributeNames = new NameList();
  tags = NO_TAGS;
  tagsEnd = 0;
  hasLinesInTag = false;
  text = "";
  end = 0;
  eventCount = 0;
  valueLength = 0;
  markupLength = 0;

  /** Counts the subtrees, so that a name can note that it is in this one's lists. */
  private serial = 0;
  private readonly open: Name[] = [];
  /** The `TagForm` bits for the text that was checked last. */
  private form = 0;

  constructor(private readonly cursor: Cursor) {}

  /** Skips the element that starts at the cursor, if that is possible and no stage wants it. Returns whether it did. */
  trySkip(name: Name, location: number): boolean {
    const { cursor } = this;
    const { line, lineStart, shift } = cursor;
    const start = cursor.pos - shift;
    const end = cursor.elements.depth === 0 || cursor.run.xml11 ? GIVE_UP : this.checkElement(name);
    if (end !== GIVE_UP && end - cursor.shift - start <= cursor.run.limits.maxTokenLength) {
      this.nameCode = name.elementCode;
      this.locationId = location;
      this.text = cursor.text;
      this.end = end - cursor.shift;
      if (!wantsEvents(cursor.receiver, this)) {
        name.skipFailures = name.skipPause = 0;
        cursor.pos = end;
        cursor.elements.passOver(name);
        sendSkipped(cursor.receiver, this);
        return true;
      }
    }
    name.skipPause = Math.min(2 ** name.skipFailures - 1, MAX_PAUSE);
    if (name.skipPause < MAX_PAUSE) name.skipFailures++;
    cursor.line = line;
    cursor.lineStart = lineStart;
    cursor.shift = shift;
    return false;
  }

  /** [39] element. Returns the position after it. */
  private checkElement(first: Name): number {
    const { cursor, open } = this;
    const { bytes, elements, line } = cursor;
    const maxDepth = Math.min(MAX_DEPTH, cursor.run.limits.maxDepth - elements.depth);
    this.serial++;
    this.elementNames.count = this.attributeNames.count = 0;
    this.tagsEnd = this.eventCount = this.valueLength = this.markupLength = this.form = 0;
    let { pos } = cursor;
    let depth = 0;
    for (let name: Name | null = first; name !== null && depth < maxDepth;) {
      pos = this.checkStartTag(pos, name, depth);
      if (pos === GIVE_UP) break;
      if (depth === 0) this.hasLinesInTag = cursor.line !== line;
      let previous: Name = name;
      let isFirstChild = bytes[pos - 2] !== Byte.Slash;
      if (isFirstChild) {
        open[depth++] = name;
        if (bytes[pos] === Byte.Less && bytes[pos + 1] === Byte.Slash) {
          this.tags[this.tagsEnd - TagField.Size + TagField.Form] |= TagForm.EmptyPair;
        }
      }
      // Text and end tags, up to the next start tag.
      for (;;) {
        if (depth === 0) return pos;
        this.form = 0;
        if (bytes[pos] !== Byte.Less && (pos = this.checkText(pos)) === GIVE_UP) return pos;
        if (bytes[pos + 1] !== Byte.Slash) break;
        previous = open[--depth];
        if (!startsWithName(cursor, pos + 2, previous)) return GIVE_UP;
        pos += previous.byteLength + 3;
        if (bytes[pos - 1] !== Byte.Greater) return GIVE_UP;
        cursor.shift += previous.shift;
        isFirstChild = false;
      }
      name = isFirstChild ? previous.firstChild : previous.nextSibling;
      if (name !== null && isNameAt(cursor, pos + 1, name)) continue;
      name = knownName(cursor, pos + 1);
      if (isFirstChild) previous.firstChild = name;
      else previous.nextSibling = name;
    }
    return GIVE_UP;
  }

  /** [40] STag and [44] EmptyElemTag. Returns the position after the tag. */
  private checkStartTag(pos: number, name: Name, depth: number): number {
    const { cursor, tagsEnd: at } = this;
    const { bytes } = cursor;
    if (name.listedAsElement !== this.serial) {
      // A name that has its code has passed all checks. Defaults from the DTD count towards a limit.
      const { namespaces } = cursor.elements;
      if (name.elementEpoch !== namespaces.scope.epoch && !namespaces.confirmElement(name)) return GIVE_UP;
      if (name.definitions !== null && name.definitions.defaults.length > 0) return GIVE_UP;
      name.listedAsElement = this.serial;
      this.elementNames.codes[this.elementNames.count++] = name.elementCode;
    }
    if (at === this.tags.length && !this.growTags()) return GIVE_UP;
    const { tags } = this;
    const start = pos - cursor.shift;
    tags[at + TagField.NameCode] = name.elementCode;
    tags[at + TagField.Start] = start;
    tags[at + TagField.Column] = start - cursor.lineStart + 1;
    tags[at + TagField.Depth] = depth;
    const eventsBefore = ++this.eventCount;
    this.markupLength += elementLength(name.qName);
    pos += 1 + name.byteLength;
    cursor.shift += name.shift;
    if (bytes[pos] !== Byte.Greater && (pos = this.checkAttributes(pos, name)) === GIVE_UP) return pos;
    const isEmpty = bytes[pos] === Byte.Slash;
    if (isEmpty && bytes[++pos] !== Byte.Greater) return GIVE_UP;
    tags[at + TagField.End] = pos + 1 - cursor.shift;
    tags[at + TagField.AttributeCount] = this.eventCount - eventsBefore;
    tags[at + TagField.Form] = isEmpty ? this.form | TagForm.SelfClosing : this.form;
    this.tagsEnd = at + TagField.Size;
    return pos + 1;
  }

  /** Doubles `tags`, or returns false if it is at its limit. */
  private growTags(): boolean {
    const { tags } = this;
    if (tags.length >= MAX_TAGS * TagField.Size) return false;
    this.tags = new Int32Array(2 * tags.length || FIRST_TAGS * TagField.Size);
    this.tags.set(tags);
    return true;
  }

  /** The attributes of a tag. Returns the position of the `>` or `/` after them. */
  private checkAttributes(pos: number, element: Name): number {
    const { cursor } = this;
    const { bytes, elements } = cursor;
    const tagNumber = elements.attributes.reset();
    let previous: Name | null = null;
    for (let count = 1; ; count++) {
      const before = pos;
      pos = bytes[pos] === Byte.Space && bytes[pos + 1] > Byte.Space ? pos + 1 : cursor.skipSpace(pos);
      if (bytes[pos] === Byte.Greater || bytes[pos] === Byte.Slash) return pos;
      if (pos === before || count > cursor.run.limits.maxAttributes) return GIVE_UP;
      let name: Name | null = element.attributeAfter(previous);
      if (name === null || !isNameAt(cursor, pos, name)) {
        if ((name = knownName(cursor, pos)) === null) return GIVE_UP;
        element.learnAttribute(previous, name);
      }
      if (name.listedAsAttribute !== this.serial) {
        // A namespace declaration never has a code.
        const { namespaces } = elements;
        if (name.attributeEpoch !== namespaces.scope.epoch && !namespaces.confirmAttribute(name)) {
          return GIVE_UP;
        }
        if (name.aliased) return GIVE_UP;
        name.listedAsAttribute = this.serial;
        this.attributeNames.codes[this.attributeNames.count++] = name.attributeCode;
      }
      pos += name.byteLength;
      if (name.seenIn === tagNumber || bytes[pos] !== Byte.Equals) return GIVE_UP;
      name.seenIn = tagNumber;
      cursor.shift += name.shift;
      this.markupLength += attributeLength(name.qName, "");
      pos = this.checkValue(pos + 1);
      if (pos === GIVE_UP || bytes[pos] === Byte.Greater) return pos;
      previous = name;
    }
  }

  /** [10] AttValue. Returns the position after it. */
  private checkValue(pos: number): number {
    const { cursor } = this;
    const { bytes } = cursor;
    const quote = bytes[pos++];
    if (quote !== Byte.Quote && quote !== Byte.Apostrophe) return GIVE_UP;
    const start = pos - cursor.shift;
    while (bytes[(pos = skipPlainWords(cursor.view, pos, quote))] !== quote) {
      if ((pos = this.checkOtherCharacter(pos)) === GIVE_UP) return pos;
    }
    this.eventCount++;
    this.valueLength += pos - cursor.shift - start;
    return pos + 1;
  }

  /** [14] CharData, with the references in it. Returns the position of the `<` after it. */
  private checkText(pos: number): number {
    const { cursor } = this;
    const { bytes, view } = cursor;
    const start = pos - cursor.shift;
    let form = 0;
    for (let byte = bytes[pos]; byte !== Byte.Less; byte = bytes[pos]) {
      if (byte === Byte.LineFeed) {
        form |= TagForm.AfterLineEnd;
        cursor.newLine(++pos);
      } else if (byte === Byte.Space) pos = skipSpaces(view, pos);
      else if (byte > Byte.Space && byte < Byte.Wide && byte !== Byte.Ampersand) {
        if (byte === Byte.CloseBracket && bytes[pos + 1] === Byte.CloseBracket) return GIVE_UP;
        form |= TagForm.AfterWords;
        pos = skipPlainWords(view, pos + 1, Byte.CloseBracket);
      } else {
        if (byte > Byte.Space) form |= TagForm.AfterWords;
        if ((pos = this.checkOtherCharacter(pos)) === GIVE_UP) return pos;
      }
    }
    this.form = form;
    this.eventCount++;
    this.valueLength += pos - cursor.shift - start;
    return pos;
  }

  /** Steps over a reference, wide characters, a tab or a line end. Any other byte makes it give up. */
  private checkOtherCharacter(pos: number): number {
    const { cursor } = this;
    const byte = cursor.bytes[pos];
    if (byte === Byte.Ampersand) {
      const reference = commonReference(cursor, pos);
      // Layout treats a reference to white space as text.
      if (reference === 0 || isSpaceReference(reference)) return GIVE_UP;
      this.valueLength -= lengthOf(reference) - 1;
      return pos + lengthOf(reference);
    }
    if (byte === Byte.Return) {
      if (cursor.bytes[pos + 1] !== Byte.LineFeed) return GIVE_UP;
      this.valueLength--;
    }
    const next = cursor.skipUnusual(pos);
    return next === pos ? GIVE_UP : next;
  }
}
