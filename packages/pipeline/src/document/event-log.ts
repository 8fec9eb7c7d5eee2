import type { TapeRecorder } from "@xmlpipe/preserve";
import type { NamePool, SourceProgress, ValueParts } from "@xmlpipe/receiver";
import type { MarkupNode } from "@xmlpipe/tree";
import { InputText } from "./input-text";

/** What an entry stands for. The first three start a child of an element, and `End` ends the list of children. */
export const enum Entry {
  /** Its value is the element, and its code the name code. */
  Start,
  /** The first piece of a run of text. Its value is the whole run, and its code the length of this piece. */
  Text,
  /** Its value is a `LoggedMarkup`. */
  Markup,
  End,
  /** A further piece of a run, or a piece of a run that is empty. */
  MoreText,
  Namespace,
  /** Its value is the attribute's. */
  Attribute,
  /** Its value is the entity's name. */
  EntityStart,
  EntityEnd,
  /** Its value is a `Call`. */
  Call,
}

/** A comment, an instruction or a skipped entity, with a copy of how it was read. */
export interface LoggedMarkup {
  readonly node: MarkupNode;
  readonly original: MarkupNode;
}

/** A rare event, or a note from the parser, as the call that repeats it. `position` follows the log. */
export type Call = (recorder: TapeRecorder, position: SourceProgress) => void;

const KIND = 0xf;
const IN_ENTITY = 0x10;
/** A start tag: the element has CDATA or white space from a reference among its children. */
const HAS_MARKED_TEXT = 0x20;
/** The event's properties are above those bits. A parser sets none beyond the first 24. */
const PROPERTIES_SHIFT = 8;

/** The numbers of an entry. */
const enum Column {
  Flags,
  Offset,
  Code,
  /** A start tag: the index of its end. An attribute: its type code. */
  Extra,
  Count,
}

/** The events that a document was parsed from, each with its end in the input. An event takes 32 bytes. */
export class EventLog {
  readonly input = new InputText();
  /** Stands for this log where a reference to the log itself would keep it in memory. */
  readonly identity = {};
  length = 0;
  /** The index of the root's start tag. */
  rootStart = -1;
  /** Whether `recover` has changed anything, so that the input's text is not what the events say. */
  hasRepairs = false;
  /** How attribute values with a skipped reference were written, by index. */
  readonly valueParts = new Map<number, ValueParts>();
  values: unknown[] = [];
  // V8 keeps small typed arrays on its own heap, where they cost little to make.
  private numbers = new Int32Array(3 * Column.Count);
  private locations: number[] = [];

  constructor(readonly names: NamePool) {}

  /** Adds an entry that ends at `offset`, and returns its index. */
  add(
    kind: Entry,
    offset: number,
    inEntity: boolean,
    code: number,
    value: unknown,
    locationId: number,
    properties: number,
  ): number {
    const at = this.length * Column.Count;
    if (at === this.numbers.length) this.resize(at < 2 ** 16 ? 16 * at : 2 * at);
    const { numbers } = this;
    numbers[at + Column.Flags] = kind | (inEntity ? IN_ENTITY : 0) | (properties << PROPERTIES_SHIFT);
    numbers[at + Column.Offset] = offset === Infinity ? -1 : offset;
    numbers[at + Column.Code] = code;
    this.values.push(value);
    this.locations.push(locationId);
    return this.length++;
  }

  /** Gives back the room that was kept for more entries. */
  finish(): void {
    if (this.numbers.length <= 2 ** 12) return;
    this.resize(this.length * Column.Count);
    this.values = this.values.slice();
    this.locations = this.locations.slice();
  }

  setEnd(start: number, end: number): void {
    this.numbers[start * Column.Count + Column.Extra] = end;
  }

  setTypeCode(index: number, typeCode: number): void {
    this.numbers[index * Column.Count + Column.Extra] = typeCode;
  }

  typeCode(index: number): number {
    return this.numbers[index * Column.Count + Column.Extra];
  }

  /** Makes the first piece of a run of text stand for the whole run. */
  setRun(index: number, text: string): void {
    this.numbers[index * Column.Count + Column.Flags] += Entry.Text - Entry.MoreText;
    this.values[index] = text;
  }

  noteMarkedText(start: number): void {
    this.numbers[start * Column.Count + Column.Flags] |= HAS_MARKED_TEXT;
  }

  kind(index: number): Entry {
    // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- a typed array holds plain numbers
    return this.numbers[index * Column.Count + Column.Flags] & KIND;
  }

  isInEntity(index: number): boolean {
    return (this.numbers[index * Column.Count + Column.Flags] & IN_ENTITY) !== 0;
  }

  hasMarkedText(start: number): boolean {
    return (this.numbers[start * Column.Count + Column.Flags] & HAS_MARKED_TEXT) !== 0;
  }

  offset(index: number): number {
    const offset = this.numbers[index * Column.Count + Column.Offset];
    return offset < 0 ? Infinity : offset;
  }

  /** The input that an entry was read from. It must not be in an entity, nor be an attribute or a declaration. */
  textOf(index: number): string {
    let previous = index - 1;
    while (this.isTagPart(previous)) previous--;
    return this.input.slice(this.offset(previous), this.offset(index));
  }

  isTagPart(index: number): boolean {
    return this.kind(index) === Entry.Attribute || this.kind(index) === Entry.Namespace;
  }

  /** A namespace code can have its top bit set. */
  code(index: number): number {
    return this.numbers[index * Column.Count + Column.Code] >>> 0;
  }

  properties(index: number): number {
    return this.numbers[index * Column.Count + Column.Flags] >>> PROPERTIES_SHIFT;
  }

  location(index: number): number {
    return this.locations[index];
  }

  /** The index of an element's end. */
  endOf(start: number): number {
    return this.numbers[start * Column.Count + Column.Extra];
  }

  /** The first entry from `index` on that starts a child, or else the end of the element that `index` is in. */
  childFrom(index: number): number {
    while (this.kind(index) > Entry.End) index++;
    return index;
  }

  /** The next child after the one that starts at `index`, or else the end of their parent. */
  childAfter(index: number): number {
    return this.childFrom((this.kind(index) === Entry.Start ? this.endOf(index) : index) + 1);
  }

  private resize(size: number): void {
    const numbers = new Int32Array(size);
    numbers.set(this.numbers.subarray(0, size));
    this.numbers = numbers;
  }
}
