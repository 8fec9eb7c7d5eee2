import { countWhile, detach, type LocationProvider } from "@xmlpipe/core";
import { Kind, Token } from "./token";

/** A repair of the input. */
interface Patch {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

/** A run of tokens with their text. The tape keeps or evicts a segment as a whole. */
interface Segment {
  /** The serial of the first token. */
  readonly first: number;
  readonly tokens: Token[];
  /** How many of `tokens` are in use. */
  count: number;
  readonly start: number;
  text: string;
  /** Sorted by offset. */
  readonly patches: Patch[];
}

/** A longer string could go to the large-object space of V8, which is slow to allocate. */
const SEGMENT_LENGTH = 2 ** 15;
const SEGMENT_TOKENS = 2 ** 12;
/** How many of the newest segments are kept whether or not a stage says that it needs them. */
const WINDOW = 8;

/** A range of serials, both ends included. */
export type Range = readonly [first: number, last: number];

/**
 * The parser's latest events with the text that they were read from. The tape stays small however much a stage drops:
 * beyond a window, it keeps only the events that a stage still holds, and the start tags of open elements.
 */
export class Tape {
  private readonly spare: Token[][] = [];
  private newest: Segment = { first: 0, tokens: [], count: 0, start: 0, text: "", patches: [] };
  private segments = [this.newest];
  /** The segment of the last look-up, which is nearly always that of the next. */
  private recent = this.newest;
  /** The end of the last token, and its location. */
  end = 0;
  private location = 0;
  hasPatches = false;

  constructor(
    private readonly locations: LocationProvider,
    /** How many characters the tape may keep for stages that hold events. */
    private readonly maxHeldLength: number,
    /** Called before an eviction. Returns the ranges that are still needed. */
    private readonly needed: () => Range[],
  ) {}

  /** The serial of the next token. */
  get length(): number {
    return this.newest.first + this.newest.count;
  }

  /** The offset of the end of all the text that has come. */
  get textEnd(): number {
    return this.newest.start + this.newest.text.length;
  }

  /** The offset from which on the next eviction keeps all text. */
  get windowStart(): number {
    return this.segments.at(-WINDOW)?.start ?? 0;
  }

  /** Appends more of the input's text. */
  addText(text: string): void {
    this.newest.text += text;
  }

  /** Records a repair of text that has no token yet. The patch replaces any earlier patches within its range. */
  replace(patch: Patch): void {
    const { patches } = this.newest;
    const first = countWhile(patches, ({ from }) => from < patch.from);
    patches.splice(first, countWhile(patches, ({ from }) => from < patch.to) - first, patch);
    this.hasPatches = true;
  }

  /** Like `slice`, but with the repairs applied. */
  repairedSlice(start: number, end: number): string {
    let text = "";
    for (const { patches } of this.segmentsOver(start, end)) {
      for (const patch of within(patches, start, end)) {
        text += this.slice(start, patch.from) + patch.text;
        start = patch.to;
      }
    }
    return text + this.slice(start, end);
  }

  /** Adds a token that ends at an offset, for the caller to fill. */
  add(kind: Kind, end: number, location: number): Token {
    if (kind !== Kind.Attribute && kind !== Kind.Namespace && kind !== Kind.End) {
      if (this.end - this.newest.start >= SEGMENT_LENGTH || this.newest.count >= SEGMENT_TOKENS) {
        this.startSegment();
      }
    }
    const segment = this.newest;
    if (segment.count === segment.tokens.length) segment.tokens.push(new Token());
    const token = segment.tokens[segment.count];
    token.kind = kind;
    token.isConsumed = false;
    token.serial = segment.first + segment.count++;
    token.start = this.end;
    token.end = this.end = end;
    token.location = this.location = location || this.location;
    return token;
  }

  /** The token of a serial, if it has come and is still kept. */
  at(serial: number): Token | undefined {
    let segment = this.recent;
    if (serial < segment.first || serial >= segment.first + segment.count) {
      if (serial >= this.length) return undefined;
      segment = this.segments[Math.max(0, countWhile(this.segments, ({ first }) => first <= serial) - 1)];
      if (serial < segment.first || serial >= segment.first + segment.count) return undefined;
      this.recent = segment;
    }
    return segment.tokens[serial - segment.first];
  }

  /** The input between two offsets, which must be those of tokens that are kept. */
  slice(start: number, end: number): string {
    let text = "";
    for (const segment of this.segmentsOver(start, end)) {
      text += segment.text.slice(Math.max(0, start - segment.start), end - segment.start);
    }
    return text;
  }

  /** The first kept token that is not before a location; undefined if there is none. */
  firstAtOrAfter(location: number): Token | undefined {
    const { locations, segments } = this;
    const line = locations.getLineNumber(location);
    const column = locations.getColumnNumber(location);
    const isBefore = (token: Token): boolean =>
      (locations.getLineNumber(token.location) - line || locations.getColumnNumber(token.location) - column) <
      0;
    const segment = segments.at(
      countWhile(segments, ({ tokens, count }) => count === 0 || isBefore(tokens[count - 1])),
    );
    return segment?.tokens[countWhile(segment.tokens, isBefore, segment.count)];
  }

  /** The segments that have the input between two offsets. */
  private segmentsOver(start: number, end: number): Segment[] {
    const { segments } = this;
    const found = [];
    const first = Math.max(countWhile(segments, (segment) => segment.start <= start) - 1, 0);
    for (let i = first; i < segments.length && segments[i].start < end; i++) found.push(segments[i]);
    return found;
  }

  private startSegment(): void {
    if (this.segments.length > WINDOW) this.evict();
    const last = this.newest;
    const cut = this.end - last.start;
    this.newest = {
      first: this.length,
      tokens: this.spare.pop() ?? [],
      count: 0,
      start: this.end,
      text: last.text.slice(cut),
      patches: last.patches.splice(countWhile(last.patches, ({ from }) => from < this.end)),
    };
    last.text = last.text.slice(0, cut);
    this.segments.push(this.newest);
  }

  /** Drops the segments before the window, except for held segments and the start tags that are still needed. */
  private evict(): void {
    const { segments } = this;
    const ranges = this.needed();
    let room = this.maxHeldLength;
    const kept = segments.splice(-WINDOW).reverse();
    const isOpen = (token: Token): boolean =>
      token.kind === Kind.Start &&
      (token.endSerial < 0 ||
        (token.endSerial >= kept[kept.length - 1].first && isKept(kept, token.endSerial)));
    // Go from newest to oldest, so that it is known whether an end tag stays before its start tag is reached.
    for (const segment of segments.reverse()) {
      const { first, count, tokens, text } = segment;
      const isNeeded = ranges.some(([from, to]) => from < first + count && to >= first);
      if (isNeeded) room -= text.length + 8 * count;
      const isHeld = isNeeded && room > 0;
      const isTag = tokens.length === count && tokens[count - 1].end === tokens[0].end;
      if (isHeld || (isTag && isOpen(tokens[0]))) kept.push(segment);
      else {
        const tags = [];
        for (let i = 0; i < count; i++) if (isOpen(tokens[i])) tags.push(startTagAt(segment, i));
        for (const tag of tags.reverse()) kept.push(tag);
        if (this.spare.length > 0 || isTag) continue;
        // A value is a slice of an input chunk, and would keep that chunk in memory until the token is reused.
        for (let i = 0; i < count; i++) tokens[i].value = "";
        this.spare.push(tokens);
      }
    }
    this.segments = kept.reverse();
    this.recent = this.newest;
  }
}

const within = (patches: readonly Patch[], start: number, end: number): Patch[] =>
  patches.slice(
    countWhile(patches, ({ from }) => from < start),
    countWhile(patches, ({ from }) => from < end),
  );

/**
 * Whether a token is in one of the segments. They are ordered newest first, and the oldest must not start after
 * `serial`.
 */
function isKept(segments: readonly Segment[], serial: number): boolean {
  const segment = segments[countWhile(segments, ({ first }) => first > serial)];
  return serial < segment.first + segment.count;
}

/** Copies a start tag with its attributes into a segment of its own, which keeps nothing else in memory. */
function startTagAt({ tokens, count, start, text, patches }: Segment, index: number): Segment {
  const tag = tokens[index];
  let end = index + 1;
  while (end < count && (tokens[end].kind === Kind.Attribute || tokens[end].kind === Kind.Namespace)) end++;
  const copies = tokens
    .slice(index, end)
    .map((token) => Object.assign(new Token(), token, { value: detach(token.value) }));
  return {
    first: tag.serial,
    tokens: copies,
    count: copies.length,
    start: tag.start,
    text: detach(text.slice(tag.start - start, tag.end - start)),
    patches: within(patches, tag.start, tag.end).map((patch) => ({ ...patch, text: detach(patch.text) })),
  };
}
