// The property bits and DTD details that only xmlpipe's own sources and stages read. They are not public, so they may change.
import type { Declaration, DocumentType } from "./document-type";
import { ReceiverOptions } from "./receiver-options";
import { IS_DTD_TYPE } from "./type-codes";

/** Document or element: it holds only a part of the input's, as after `split`, and may end before the original does. */
export const IS_PART = 1 << 16;
/** Element: it is not from the input, and its location only says where it was put. So `preserve` copies no spelling for it. */
export const IS_ADDED = 1 << 18;
/** Element with `IS_ADDED`: it takes the place of the element at its location, so `preserve` writes it like that one. */
export const REPLACES = 1 << 19;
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

/** Text with `REFERENCED_SPACE`: the white space stands in an entity's text, and is not a character reference. */
export const ENTITY_SPACE = 1 << 17;

/** Text: it follows a node that an edit under `layout: false` has removed. So `preserve` leaves that node's line. */
export const KEEPS_LINE = 1 << 18;

/** Text or attribute: it is not in the document, but is a default that a validator took from a schema. */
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

/** The key of a method that the parser calls each time it has read more of a DOCTYPE, before it sends `documentType`. */
export const DTD_SO_FAR = Symbol("DTD so far");

/** A receiver that may have the method `DTD_SO_FAR`. Until `hasSubset`, the text of the internal subset is not there. */
export interface DtdFollower {
  [DTD_SO_FAR]?(doctype: DocumentType, locationId: number, hasSubset: boolean): void;
}

/** Details of a DTD that only the parser can see, and that validation and SAX need. */
export interface DtdFacts {
  /** Whether names are read with namespaces, so that an ID may have no colon. */
  readonly namespaces: boolean;
  /** Where each declaration stands. */
  readonly places: DtdPlace[];
  /** Where the external subset, and each parameter entity between declarations, starts or ends. */
  readonly bounds: {
    readonly name: string;
    readonly isStart: boolean;
    /** The index of the next declaration. */
    readonly before: number;
    /** Where the reference stands. */
    readonly place: DtdPlace;
  }[];
  /** The validity constraints that the DTD breaks, up to the first part that was not read. */
  readonly faults: { readonly reason: string; readonly locationId: number }[];
  unread: { readonly systemId: string; readonly locationId: number } | null;
  readonly entities: ReadonlyMap<string, { readonly systemId: string | null }>;
}

const FACTS = Symbol("facts");

/** Attaches the facts to a DOCTYPE's list of declarations. There they survive a copy of the DOCTYPE, and users do not see them. */
export const withFacts = (declarations: Declaration[], facts: DtdFacts): Declaration[] =>
  Object.defineProperty(declarations, FACTS, { value: facts });

/** Undefined for a DOCTYPE from another source. */
export const dtdFactsOf = (declarations: readonly Declaration[]): DtdFacts | undefined =>
  (declarations as { [FACTS]?: DtdFacts })[FACTS];

const DOCUMENT_SHIFT = 17;
const MOST_DOCUMENTS = 0x3fff;

/** Document: the bits that hold its number in the input, from 0. Numbers wrap around, but only the first document has 0. */
export const documentBits = (count: number): number =>
  (count && ((count - 1) % MOST_DOCUMENTS) + 1) << DOCUMENT_SHIFT;

/** The document's number, from the properties of `startDocument`. If it is not 0, an earlier document came before this one. */
export const documentNumber = (properties: number): number => properties >> DOCUMENT_SHIFT;
