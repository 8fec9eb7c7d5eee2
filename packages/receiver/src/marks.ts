// What events carry between xmlpipe's own sources and stages. It is not published, so it may change.
import type { Declaration, DocumentType } from "./document-type";
import { ReceiverOptions } from "./receiver-options";
import { IS_DTD_TYPE } from "./type-codes";

/** Document or element: a stage has made it of a part of the one that was read, and may end it before that one ends. */
export const IS_PART = 1 << 16;
/** Element: it is not from the input, and its location only says where it was put. So `preserve` copies no spelling for it. */
export const IS_ADDED = 1 << 18;
/** Element: it has `xmlns:xml`, for which there is no event. */
export const DECLARES_XML = 1 << 17;
/** Attribute or namespace, in a standalone document: its declared type has changed the spaces in its value. */
export const NORMALIZED = 1 << 16;
const TYPE_SHIFT = 8;

/** Namespace: the bits for the type that a DTD declares for its attribute. */
export const declaredTypeBits = (typeCode: number): number => ((typeCode + 1) & 0xf) << TYPE_SHIFT;

/** The type code in those bits, or -1. */
export const declaredTypeOf = (properties: number): number =>
  (((properties >> TYPE_SHIFT) & 0xf) - 1) | IS_DTD_TYPE;

/** Text with `REFERENCED_SPACE`: it is an entity's own, and not from a character reference. */
export const ENTITY_SPACE = 1 << 17;

/** Text: it follows a node that an edit under `layout: false` has removed. So `preserve` leaves that node's line. */
export const KEEPS_LINE = 1 << 18;

/** Text or attribute: the document does not say it, and a validator has supplied it from a schema. */
export const SUPPLIED = 1 << 15;

/** Whether text is white space from a character reference, which no element content may have. */
export const isCharacterSpace = (properties: number): boolean =>
  (properties & (ReceiverOptions.REFERENCED_SPACE | ENTITY_SPACE)) === ReceiverOptions.REFERENCED_SPACE;

/** Where something stands in a DTD. Within an internal entity, it is where the reference stands. */
export interface DtdPlace {
  /** The location of its end, or of its start. */
  locate(atStart?: boolean): number;
  /** Whether it is outside the document itself or in a parameter entity. */
  readonly isExternal: boolean;
}

/** The key of a method that is shown a DOCTYPE each time that more of it has been read, ahead of `documentType`. */
export const DTD_SO_FAR = Symbol("DTD so far");

/** A receiver that may have that method. Until `hasSubset`, the text of the internal subset is not there. */
export interface DtdFollower {
  [DTD_SO_FAR]?(doctype: DocumentType, locationId: number, hasSubset: boolean): void;
}

/** What only the parser can see of a DTD, and validation and SAX need. */
export interface DtdFacts {
  /** Whether names are read with namespaces, so that an ID may have no colon. */
  readonly namespaces: boolean;
  /** For each declaration. */
  readonly places: DtdPlace[];
  /** Where the external subset, and each parameter entity between declarations, starts or ends. */
  readonly bounds: {
    readonly name: string;
    readonly isStart: boolean;
    /** The index of the next declaration. */
    readonly before: number;
    /** That of the reference. */
    readonly place: DtdPlace;
  }[];
  /** The validity constraints that it breaks, up to the first part that was not read. */
  readonly faults: { readonly reason: string; readonly locationId: number }[];
  unread: { readonly systemId: string; readonly locationId: number } | null;
  readonly entities: ReadonlyMap<string, { readonly systemId: string | null }>;
}

const FACTS = Symbol("facts");

/** Puts the facts on a DOCTYPE's list of declarations, where they outlast a copy of the DOCTYPE and no user meets them. */
export const withFacts = (declarations: Declaration[], facts: DtdFacts): Declaration[] =>
  Object.defineProperty(declarations, FACTS, { value: facts });

/** Undefined for a DOCTYPE from another source. */
export const dtdFactsOf = (declarations: readonly Declaration[]): DtdFacts | undefined =>
  (declarations as { [FACTS]?: DtdFacts })[FACTS];

const DOCUMENT_SHIFT = 17;
const MOST_DOCUMENTS = 0x3fff;

/** Document: the bits for a parser's document, counted from 0. They repeat after a while, but never those of the first. */
export const documentBits = (count: number): number =>
  (count && ((count - 1) % MOST_DOCUMENTS) + 1) << DOCUMENT_SHIFT;

/** The number in those bits. Unless it is 0, `startDocument` parts the document from an earlier one. */
export const documentNumber = (properties: number): number => properties >> DOCUMENT_SHIFT;
