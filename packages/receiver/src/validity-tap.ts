import type { Declaration } from "./document-type";

/** What a parser tells a stage that validates by the DTD, beyond the events. */
export interface ValidityTap {
  /** Whether names are read with namespaces, so that an ID may have no colon. */
  namespaces: boolean;
  /** Where a declaration ends, and whether it is outside the document itself or in a parameter entity. */
  declared(declaration: Declaration, locationId: number, isExternal: boolean): void;
  /** A validity constraint that only the parser can see to be broken. */
  fault(reason: string, locationId: number): void;
  /** A part of the DTD was not read. */
  unread(systemId: string, locationId: number): void;
  /** The declared type has changed the value of an attribute of the next start tag. */
  normalized(attribute: string): void;
  /** The next start tag has `xmlns:xml`, for which there is no event. */
  declaresXml(): void;
  /** A reference to an entity stands in content. With `isSpace`, its white space is the next event. */
  reference(locationId: number, isSpace: boolean): void;
}

/** What a stage that validates by a schema knows of a type. */
export interface TypeFacts {
  /** The type itself, to tell it from another of its name. */
  readonly type: object;
  /** A value as a number or a boolean, or else as it is. */
  convert(text: string): string | number | boolean;
  /** Whether a child of this name may occur more than once. */
  repeats(uri: string, localName: string): boolean;
}
