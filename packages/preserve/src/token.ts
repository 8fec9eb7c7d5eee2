/** What a token stands for. All but the last four are events. */
export const enum Kind {
  Start,
  Namespace,
  Attribute,
  End,
  Text,
  Comment,
  Instruction,
  Skipped,
  Doctype,
  /** Input that gives no event: white space outside the root, or a reference to an empty entity. */
  Gap,
  /** A stretch of input whose events have no tokens: they took the shortcut, or are an unchanged part of a document. */
  Passed,
  /** Input that a repair has left out. */
  LeftOut,
  /** The XML declaration, which may be empty. */
  Prolog,
}

/** One parser event, with its place in the input. Token objects are reused after they leave the tape. */
export class Token {
  kind = Kind.Gap;
  /** Whether a repair made a start tag's events differ from its text. */
  isRepaired = false;
  /**
   * Whether the event reached the emitter before the parser sent the next one. If the same event arrives again, it is
   * written as new content, just as it would be after taking the shortcut.
   */
  isConsumed = false;
  /** The token's number on the tape. */
  serial = 0;
  /**
   * The token's span of the input. An entity's first token spans the whole reference, and a start tag spans its
   * attributes.
   */
  start = 0;
  end = 0;
  /**
   * The location id. A token that has none, or is in an external entity, takes the previous token's, so that the tape
   * stays sorted by location.
   */
  location = 0;
  /** An attribute's own location id, which the tape is not sorted by. */
  ownLocation = 0;
  /** A name or namespace code. */
  code = 0;
  value = "";
  /** An instruction's target. */
  target = "";
  properties = 0;
  /** The serial of the enclosing element's start tag (for an end tag, its own start tag); -1 at the top level. */
  parent = -1;
  /** For a start tag: the serial of its end tag, or -1 until that is read. */
  endSerial = -1;
  inEntity = false;
}

/** Whether a token is a namespace declaration or an attribute. */
export const isTagPart = (token: Token | undefined): boolean =>
  token?.kind === Kind.Attribute || token?.kind === Kind.Namespace;
