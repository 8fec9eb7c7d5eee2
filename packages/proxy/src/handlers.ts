import type { AttributeList, Attributes } from "@xmlpipe/attributes";
import type { SAXParseException } from "./exceptions";
import type { Locator } from "./locator";

/** SAX2's main handler. Every method is optional, here and in the other handlers. */
export interface ContentHandler {
  /** Comes first. */
  setDocumentLocator?(locator: Locator): void;
  /** Comes once, before any content. */
  startDocument?(): void;
  /** Comes once, and only on success. */
  endDocument?(): void;
  /** Comes before the `startElement` of the element that declares the prefix. */
  startPrefixMapping?(prefix: string, uri: string): void;
  /** Comes after that element's `endElement`. */
  endPrefixMapping?(prefix: string): void;
  /** `attributes` is reused: copy it (`new Attributes2Impl(attributes)`) to keep it past this call. */
  startElement?(uri: string, localName: string, qName: string, attributes: Attributes): void;
  /** Comes for empty elements too. */
  endElement?(uri: string, localName: string, qName: string): void;
  /** A piece of text. We always pass 0 and `text.length`, so a handler may take `text` alone. */
  characters?(text: string, start: number, length: number): void;
  /** White space in an element that the DTD allows no text. It comes as `characters`, unless you set the option `ignorableWhitespace`. */
  ignorableWhitespace?(text: string, start: number, length: number): void;
  /** A processing instruction. */
  processingInstruction?(target: string, data: string): void;
  /** A reference to an entity that was not read. */
  skippedEntity?(name: string): void;
}

/** SAX2's handler for comments and for the bounds of CDATA sections and the DTD. */
export interface LexicalHandler {
  /** A comment, passed as `characters` is. */
  comment?(text: string, start: number, length: number): void;
  /** The text up to `endCDATA` is one CDATA section. */
  startCDATA?(): void;
  /** Ends the section. */
  endCDATA?(): void;
  /**
   * Starts the DOCTYPE. A handler that declares the fourth parameter gets the internal subset as text, in place of
   * calls for the comments and instructions in it.
   *
   * With the fourth parameter, `startDTD` is called only after the internal subset has been read.
   */
  startDTD?(
    name: string,
    publicId: string | null,
    systemId: string | null,
    internalSubset?: string | null,
  ): void;
  /** Ends the DOCTYPE. */
  endDTD?(): void;
  /**
   * Starts an entity's content. The name of a parameter entity starts with `%`, and the external subset is `[dtd]`.
   *
   * It is not called for XML's five predefined entities, or for a reference inside a declaration or an attribute's
   * value. In a DTD, it is called for at most 50,000 references.
   */
  startEntity?(name: string): void;
  /** Ends an entity's content. */
  endEntity?(name: string): void;
}

/** SAX2's handler for notations and unparsed entities. */
export interface DTDHandler {
  /** A notation. */
  notationDecl?(name: string, publicId: string | null, systemId: string | null): void;
  /** An unparsed entity. */
  unparsedEntityDecl?(name: string, publicId: string | null, systemId: string, notationName: string): void;
}

/** SAX2's handler for the other declarations. The name of a parameter entity starts with `%`. */
export interface DeclHandler {
  /** An element type, with its content model stripped of white space. */
  elementDecl?(name: string, model: string): void;
  /** An attribute. `mode` is `#IMPLIED`, `#REQUIRED`, `#FIXED` or null. */
  attributeDecl?(
    element: string,
    name: string,
    type: string,
    mode: string | null,
    value: string | null,
  ): void;
  /** An internal entity and its replacement text. */
  internalEntityDecl?(name: string, value: string): void;
  /** An external parsed entity. */
  externalEntityDecl?(name: string, publicId: string | null, systemId: string): void;
}

/** SAX2's handler for errors in the input. */
export interface ErrorHandler {
  /** Something that does not stop the parse, such as a reference that could not be read. */
  warning?(exception: SAXParseException): void;
  /** A validity error under the feature `validation`, or a repair under the option `recover`. */
  error?(exception: SAXParseException): void;
  /** An error that ends the parse. The exception is thrown afterwards, whatever this does. */
  fatalError?(exception: SAXParseException): void;
}

/** A document or entity together with its identity. */
export interface InputSource<Content = string | Uint8Array> {
  /** The text or bytes. */
  readonly content: Content;
  /** Its file name or URI. */
  readonly systemId?: string;
  /** Its public identifier, for locators and exceptions. */
  readonly publicId?: string;
  /** Overrides the encoding that it declares. */
  readonly encoding?: string;
}

/** What an EntityResolver gives. */
type ResolvedEntity = string | Uint8Array | InputSource;

/** SAX2's way to supply external entities. */
export interface EntityResolver {
  /** The entity's content, or null to leave it unread. `systemId` is resolved against its base. */
  resolveEntity?(publicId: string | null, systemId: string): ResolvedEntity | null;
}

/**
 * SAX2's extended resolver. A resolver counts as one if its `resolveEntity` declares more than two parameters.
 *
 * It then gets `(name, publicId, baseURI, systemId)`. Its `getExternalSubset` can supply a DTD for a document that
 * names none, and is called only if the external DTD would be read.
 */
export interface EntityResolver2 {
  /** The external subset for a document that names none, or null. `name` is that of the root. */
  getExternalSubset?(name: string, baseURI: string | null): ResolvedEntity | null;
  /** The entity's content, or null. `name` is as in `startEntity`, and `systemId` is as it was written. */
  resolveEntity?(
    name: string,
    publicId: string | null,
    baseURI: string | null,
    systemId: string,
  ): ResolvedEntity | null;
}

/** SAX1's handler, which knows no namespaces: declarations arrive as attributes. */
export interface DocumentHandler extends Pick<
  ContentHandler,
  | "setDocumentLocator"
  | "startDocument"
  | "endDocument"
  | "characters"
  | "ignorableWhitespace"
  | "processingInstruction"
> {
  /** `attributes` is reused: copy it to keep it past this call. */
  startElement?(name: string, attributes: AttributeList): void;
  /** Comes for empty elements too. */
  endElement?(name: string): void;
}
