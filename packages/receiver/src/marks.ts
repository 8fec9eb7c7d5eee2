// Property bits between xmlpipe's own sources and stages. They are no part of `ReceiverOptions`, so they may change.

const DOCUMENT_SHIFT = 17;
const MOST_DOCUMENTS = 0x3fff;

/** Document: the bits for a parser's document, counted from 0. They repeat after a while, but never those of the first. */
export const documentBits = (count: number): number =>
  (count && ((count - 1) % MOST_DOCUMENTS) + 1) << DOCUMENT_SHIFT;

/** The number in those bits. Unless it is 0, `startDocument` parts the document from an earlier one. */
export const documentNumber = (properties: number): number => properties >> DOCUMENT_SHIFT;
