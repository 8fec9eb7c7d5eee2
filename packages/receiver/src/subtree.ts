// Making strings and events costs more than checking the input. So the scanner checks a whole element, describes it as a
// Subtree, and asks whether any stage wants its events. The parser's README explains this with an example.
import { detach } from "@xmlpipe/core";
import { BaseReceiver } from "./base-receiver";
import type { Receiver } from "./receiver";

/** The bits that say how a start tag in a subtree is written. */
export const enum TagForm {
  SelfClosing = 1,
  /** Its end tag follows at once, as in `<a></a>`. */
  EmptyPair = 2,
  /** The text before it has a line end. Not known for the subtree's first tag. */
  AfterLineEnd = 4,
  /** There is more than white space in the text before it. Not known for the first tag. */
  AfterWords = 8,
}

/** The place of each number among those that `Subtree.tags` has for one start tag. */
export const enum TagField {
  NameCode,
  /** The offsets of the tag in `Subtree.text`. */
  Start,
  End,
  Column,
  /** 0 for the subtree's own element. */
  Depth,
  AttributeCount,
  Form,
  /** How many numbers a tag has. */
  Size,
}

/**
 * A whole, well-formed element that has only elements, attributes and text in it, and declares no namespace. The scanner
 * reuses the object, so a stage that holds one must keep the result of `copyToHold`.
 */
export interface Subtree {
  /**
   * Set if a stage, such as `sortBy`, will hold the subtree and send it later. A receiver's state may have changed by
   * then. So it may do without the events only if it could at any place inside the root.
   */
  readonly isHeld: boolean;
  readonly nameCode: number;
  readonly locationId: number;
  /** The distinct names of its elements, its own included, and those of its attributes. */
  readonly elementNames: NameCodes;
  readonly attributeNames: NameCodes;
  /** Its start tags in document order. The first `tagsEnd` numbers are in use. */
  readonly tags: Int32Array;
  readonly tagsEnd: number;
  /** Whether its own start tag has a line end in it. */
  readonly hasLinesInTag: boolean;
  /** A part of the input, in which the subtree ends at the offset `end`. */
  readonly text: string;
  readonly end: number;
  /** How many start tags, attributes and runs of text it has. */
  readonly eventCount: number;
  /** The length of its text and attribute values, and that of the rest as `maxRecordLength` counts it. */
  readonly valueLength: number;
  readonly markupLength: number;
}

/** A list of which the first `count` codes are in use. */
export interface NameCodes {
  readonly codes: readonly number[];
  readonly count: number;
}

/** The keys of the two methods of a `Skipper`. */
export const WANTS = Symbol("wants");
export const SKIP = Symbol("skip");

/** A receiver that can do without the events of some elements. Any other receiver wants all events. */
export interface Skipper {
  /** Whether this receiver, or one behind it, needs the events of the subtree that comes next. It changes no state. */
  [WANTS](subtree: Subtree): boolean;
  /** Takes the place of those events. It is called only after `WANTS` has returned false. */
  [SKIP](subtree: Subtree): void;
}

/** Whether a receiver may be asked. A user's wrapper around one of ours would pass the question on, and then miss events. */
export const isSkipper = (receiver: Receiver): receiver is Receiver & Skipper =>
  BaseReceiver.isAsMade(receiver) && WANTS in receiver;

/** Asks any receiver whether it needs a subtree's events. */
export const wantsEvents = (receiver: Receiver, subtree: Subtree): boolean =>
  !BaseReceiver.isAsMade(receiver) || ((receiver as Partial<Skipper>)[WANTS]?.(subtree) ?? true);

/** Sends a subtree to a receiver that does not want its events. */
export const sendSkipped = (receiver: Receiver, subtree: Subtree): void =>
  (receiver as Receiver & Skipper)[SKIP](subtree);

/** A subtree with `isHeld`, to ask the later stages about. It shares the lists that the scanner reuses. */
export function asHeld(
  subtree: Subtree,
  tags = subtree.tags,
  text = subtree.text,
  end = subtree.end,
): Subtree {
  const { attributeNames, elementNames, eventCount, hasLinesInTag, locationId } = subtree;
  const { markupLength, nameCode, tagsEnd, valueLength } = subtree;
  return {
    isHeld: true,
    nameCode,
    locationId,
    elementNames,
    attributeNames,
    tags,
    tagsEnd,
    hasLinesInTag,
    text,
    end,
    eventCount,
    valueLength,
    markupLength,
  };
}

/** A copy to pass to `SKIP` later. It keeps no input but its own in memory. Its lists of names do not stay valid. */
export function copyToHold(subtree: Subtree): Subtree {
  const tags = subtree.tags.slice(0, subtree.tagsEnd);
  const start = tags[TagField.Start];
  for (let at = 0; at < tags.length; at += TagField.Size) {
    tags[at + TagField.Start] -= start;
    tags[at + TagField.End] -= start;
  }
  return asHeld(subtree, tags, detach(subtree.text.slice(start, subtree.end)), subtree.end - start);
}

/** The indentation of the tag at an index of `tags`, or null if the tag does not start a line. Not for the first tag. */
export function indentOfTag({ tags, text }: Subtree, at: number): string | null {
  const start = tags[at + TagField.Start];
  return startsLine(tags, at) ? text.slice(start - tags[at + TagField.Column] + 1, start) : null;
}

/** Whether only white space with a line end stands before the tag at an index of `tags`. */
export const startsLine = (tags: Int32Array, at: number): boolean =>
  (tags[at + TagField.Form] & (TagForm.AfterLineEnd | TagForm.AfterWords)) === TagForm.AfterLineEnd;
