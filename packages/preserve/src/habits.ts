import { extendGap, trailingIndentOf } from "@xmlpipe/filters";
import {
  type ElementText,
  type NamePool,
  packLocation,
  ReceiverOptions,
  type Subtree,
  TagField,
  TagForm,
} from "@xmlpipe/receiver";
import { LatestModels, type Models, Shows, showsByCount } from "./models";
import type { Source } from "./source";
import type { TagPlace } from "./tag-style";
import { shifted } from "./tag-text";
import { isTagPart, Kind, type Token } from "./token";

const { DEFAULTED_ATTRIBUTE, SELF_CLOSING } = ReceiverOptions;

/** Where a start tag is in the input. */
type InputTag = Pick<Token, "code" | "start" | "end" | "location" | "properties">;

/** Follows the output, and knows what a tag that is written next should look like: its models and its indentation. */
export class Habits {
  /** The text since the last markup of the output. */
  private gap = "";
  /** The input's tag that was written last, until anything follows it. */
  private latestTag: InputTag | null = null;
  private readonly latest: LatestModels;

  constructor(
    private readonly source: Source,
    /** The models of a whole document, which may also come later in it. */
    private readonly ofDocument: Models | undefined,
  ) {
    this.latest = new LatestModels(source);
  }

  /** Called after text has been written. */
  afterText(text: string): void {
    this.gap = extendGap(this.gap, text);
    this.latestTag = null;
  }

  /** Called after markup has been written, other than a start tag of the input or an end tag. */
  afterMarkup(): void {
    this.gap = "";
    this.latestTag = null;
  }

  /** Called after a start tag of the input has been written. It has `count` attributes and declarations there. */
  afterStartTag(tag: InputTag, count: number): void {
    if (count > 0) {
      this.latest.note(
        tag.code,
        showsByCount(count),
        tag.start,
        tag.end,
        tag.location,
        this.gap.includes("\n"),
      );
    }
    // A self-closing tag is a model for new empty tags, even if a stage then gives it content.
    if ((tag.properties & SELF_CLOSING) !== 0) this.noteEmpty(tag, false);
    this.gap = "";
    this.latestTag = tag;
  }

  /** The same, for a tag on the tape. */
  afterToken(tag: Token): void {
    const { tape } = this.source;
    let count = 0;
    for (let serial = tag.serial + 1; isTagPart(tape.at(serial)); serial++) {
      if (((tape.at(serial) as Token).properties & DEFAULTED_ATTRIBUTE) === 0) count++;
    }
    // Tokens are reused.
    const { code, start, end, location, properties } = tag;
    this.afterStartTag({ code, start, end, location, properties }, count);
  }

  afterEndTag(): void {
    const tag = this.latestTag;
    this.afterMarkup();
    if (tag === null || (tag.properties & SELF_CLOSING) !== 0) return;
    // A stage may have emptied the element, which shows no habit.
    if (this.source.tape.slice(tag.end, tag.end + 2) === "</") this.noteEmpty(tag, true);
  }

  /** Called after an element that the scanner has skipped has been copied. It ends at this offset of the input. */
  afterSubtree(subtree: Subtree, offset: number): void {
    const { latest } = this;
    const { tags, tagsEnd } = subtree;
    const base = offset - subtree.end;
    for (let at = 0; at < tagsEnd; at += TagField.Size) {
      const count = tags[at + TagField.AttributeCount];
      const form = tags[at + TagField.Form];
      const isEmpty = (form & (TagForm.SelfClosing | TagForm.EmptyPair)) !== 0;
      if (count === 0 && !isEmpty) continue;
      const code = tags[at + TagField.NameCode];
      const start = base + tags[at + TagField.Start];
      const end = base + tags[at + TagField.End];
      // Of a model's location, only the column is read.
      const location = packLocation(1, tags[at + TagField.Column]);
      const isAfterLineEnd = at === 0 ? this.gap.includes("\n") : (form & TagForm.AfterLineEnd) !== 0;
      if (count > 0) latest.note(code, showsByCount(count), start, end, location, isAfterLineEnd);
      if (isEmpty) {
        latest.note(code, Shows.EmptyElement, start, end, location, (form & TagForm.SelfClosing) !== 0);
      }
    }
    this.afterMarkup();
  }

  /** Called before a new tag replaces the element at a location. That is a model too, although the output never has it. */
  beforeReplacement(locationId: number, cursor: number): void {
    const token = locationId === 0 ? undefined : this.source.tape.firstAtOrAfter(locationId);
    if (
      token?.location !== locationId ||
      token.kind !== Kind.Start ||
      token.inEntity ||
      token.serial < cursor
    ) {
      return;
    }
    const { gap } = this;
    this.afterToken(token);
    this.afterMarkup();
    this.gap = gap;
  }

  /** The text of the element from another document that has this location, if a stage has told of one. */
  foreignAt(locationId: number): ElementText | undefined {
    return this.source.foreign.get(locationId);
  }

  /** The place of the tag that is written next. `offset` is how far the output has come in the input. */
  placeFor(nameCode: number, names: NamePool, offset: number): TagPlace {
    const indent = trailingIndentOf(this.gap);
    const models = this.ofDocument ?? this.latest;
    return {
      name: names.getDisplayName(nameCode),
      nameCode,
      lineStart: indent === null ? null : this.source.lineEnd + indent,
      nearest: (code, shows) => models.nearest(code, shows, offset),
    };
  }

  /** If a tag of several lines started a line, and now does so with another indentation, returns how its lines move. */
  shiftOf({ start, end, location }: Token): ((space: string) => string) | null {
    const { tape } = this.source;
    const to = trailingIndentOf(this.gap);
    if (to === null || !/[\r\n]/.test(tape.slice(start, end))) return null;
    const column = this.source.columnOf(location);
    const from = /^[\r\n]([ \t]*)$/.exec(tape.slice(start - column, start))?.[1];
    return from === undefined || from === to ? null : (space) => shifted(space, from, to);
  }

  beforeEviction(): void {
    this.latest.copyBefore(this.source.tape.windowStart);
  }

  private noteEmpty({ code, start, end, location }: InputTag, isPair: boolean): void {
    this.latest.note(code, Shows.EmptyElement, start, end, location, !isPair);
  }
}
