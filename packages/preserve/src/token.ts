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
  /** Input whose events took the shortcut. */
  Passed,
  /** Input that a repair has left out. */
  LeftOut,
  /** The XML declaration, which may be empty. */
  Prolog,
}

/** One event of the parser's, with its place in the input. Tokens are used again once they leave the tape. */
export class Token {
  kind = Kind.Gap;
  /** Whether a start tag's events differ from its text. */
  isRepaired = false;
  /** Whether its event has passed the stages at once. If it comes again it is an addition, as it is after the shortcut. */
  isConsumed = false;
  /** Its number on the tape. */
  serial = 0;
  /** Its span of the input's text. An entity's first token has the whole reference, and a start tag all its attributes. */
  start = 0;
  end = 0;
  /** Its location id; for one without, or in an external entity, that of the token before. So they are in order. */
  location = 0;
  /** An attribute's location id, which takes no part in that order. */
  ownLocation = 0;
  /** A name or namespace code. */
  code = 0;
  value = "";
  /** An instruction's target. */
  target = "";
  properties = 0;
  /** The serial of the start tag of the element that it is in or ends; -1 at the top level. */
  parent = -1;
  /** For a start tag: the serial of its end tag, or -1 until that is read. */
  endSerial = -1;
  inEntity = false;
}

/** Whether a token is a declaration or an attribute. */
export const isTagPart = (token: Token | undefined): boolean =>
  token?.kind === Kind.Attribute || token?.kind === Kind.Namespace;
