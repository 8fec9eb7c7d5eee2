/** The bits of an event's `properties`. A filter that changes a value clears the bits that vouch for it. */
export const ReceiverOptions = Object.freeze({
  /** Text or attribute: it is markup already, and a serializer writes it as it is. */
  DISABLE_ESCAPING: 0x1,
  /** Text or attribute: nothing in it needs escaping. */
  NO_SPECIAL_CHARACTERS: 0x2,
  /** Text: it is a CDATA section, or a piece of one. */
  USE_CDATA: 0x4,
  /** Text: it is all white space. White space may also come without this bit. */
  WHITESPACE: 0x8,
  /** Comment or instruction: its text is known to be legal. */
  CHECKED: 0x10,
  /** Namespace or attribute: a clash with an earlier one on the same element is an error. */
  REJECT_DUPLICATES: 0x20,
  /** Attribute or namespace: it comes from a default in the DTD. */
  DEFAULTED_ATTRIBUTE: 0x40,
  /** Attribute: it is an ID. */
  IS_ID: 0x80,
  /** Attribute: it refers to one or more IDs. */
  IS_IDREF: 0x100,
  /** Text with `USE_CDATA`: the next piece belongs to the same section. */
  CDATA_CONTINUES: 0x200,
  /** Element: it was written `<name/>`. */
  SELF_CLOSING: 0x400,
  /** Document: it has an XML declaration. */
  XML_DECLARATION: 0x800,
  /** Document: it is XML 1.1. */
  XML_1_1: 0x1000,
  /** Document: it declares `standalone="yes"`. */
  STANDALONE: 0x2000,
  /** Document: it declares `standalone="no"`. */
  NOT_STANDALONE: 0x4000,
  /** Document: it is read as a fragment, in which top-level white space is content. */
  FRAGMENT: 0x8000,
  /** Text: it is white space that was written as a reference, and so is content and not layout. */
  REFERENCED_SPACE: 0x10000,
} as const);

/** The bits that stay true when an attribute gets another value. */
export const INDEPENDENT_OF_VALUE =
  ReceiverOptions.IS_ID | ReceiverOptions.IS_IDREF | ReceiverOptions.REJECT_DUPLICATES;
