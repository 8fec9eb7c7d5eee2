import { BOOLEAN, FUNCTION, type OptionKinds, RECORD, STRING, STRINGS, withMethod } from "@xmlpipe/core";
import { type Limits, type Receiver, SOURCE_OPTIONS, type SourceOptions } from "@xmlpipe/receiver";

/** A push parser. Events are sent during these calls. After a failure or `end`, it refuses further input. */
export interface Parser {
  /** Takes the next part of the document, which may be cut anywhere. A string is taken as already decoded. */
  write(chunk: string | Uint8Array): void;
  /** Ends the document, and closes the receiver if it is well-formed. */
  end(): void;
}

/** An external entity or DTD that a document refers to. */
export interface EntityRequest {
  /** Its public identifier, if it has one. */
  readonly publicId: string | null;
  /** Resolved against the system id of the document or entity that declares it. */
  readonly systemId: string;
}

/** The ids of an external subset that the document does not name. */
export interface SuppliedIds {
  readonly publicId: string | null;
  readonly systemId: string | null;
}

/**
 * The key of an internal option for SAX: a function from the root's name to `SuppliedIds`, which then go to the
 * resolver.
 */
export const SUPPLY_DTD = Symbol("supply DTD");

/**
 * The key of an internal option for the command: the system id of a DTD that replaces each document's own. Of the
 * internal subset, only the general entities and notations then count.
 */
export const REPLACE_DTD = Symbol("replace DTD");

/** What a resolver returns: the text or bytes, alone or with their system id and encoding. */
export type EntityContent =
  | string
  | Uint8Array
  | {
      readonly content: string | Uint8Array;
      /** Where it was found: its name in messages, and the base for the system ids in it. */
      readonly systemId?: string;
      /** Overrides the encoding that it declares. */
      readonly encoding?: string;
    };

/** The part of `AbortSignal` that is used. It is spelt out so that these types need neither the DOM's nor Node's. */
export interface Signal {
  readonly aborted: boolean;
  readonly reason: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

/** How to parse. */
export interface ParseOptions extends SourceOptions {
  /** The parser that `parse`, `parseStream` and the stream functions use. Default: `createParser`. */
  readonly parser?: (receiver: Receiver, options?: ParseOptions) => Parser;
  /**
   * An `AbortSignal`. The run stops before the next chunk, and throws the signal's reason.
   *
   * A timeout works only with the asynchronous functions, because no timer can fire while `parse` is running.
   */
  readonly signal?: Signal;
  /** Overrides the declared encoding, as an HTTP header does. A byte order mark still wins. Default: detected. */
  readonly encoding?: string;
  /** With false, a name is one local name with no URI, and `xmlns` is an ordinary attribute. Default: true. */
  readonly namespaces?: boolean;
  /** Accept several top-level elements and text, and no DOCTYPE. Default: false. */
  readonly fragment?: boolean;
  /** With false, a DOCTYPE throws `doctype-refused` before any of it is read. To remove it, use `stripDoctype`. Default: true. */
  readonly allowDoctype?: boolean;
  /** Extra general entities, from name to plain text. The DTD's own take precedence. */
  readonly entities?: Readonly<Record<string, string>>;
  /**
   * Supplies an external entity or DTD; null leaves it unread. Without this option, nothing external is ever read.
   *
   * The declarations after an unread parameter entity are ignored. Events from an external entity have positions in
   * that entity, and those from an internal entity have the position of its reference.
   */
  readonly resolveEntity?: (request: EntityRequest) => EntityContent | null;
  /**
   * Report a reference to an unread entity as `skippedEntity`. In an attribute value, such a reference is left out with
   * a warning. A copy of the document keeps both kinds as references. Default: false, which makes them errors.
   *
   * A copy does not keep a skipped reference that stood in a namespace declaration.
   */
  readonly skipEntities?: boolean;
  /**
   * Accept HTML's named characters, such as `&nbsp;`, in any document. The DTD's own take precedence. Default: false.
   */
  readonly htmlEntities?: boolean;
  /**
   * Repair the usual errors of damaged files, each with a warning. A truncated file stays an error. Default: false.
   *
   * These are not repaired either: a file that is not XML, a second root, an exceeded limit, and a DOCTYPE whose quotes
   * do not pair up. With `skipEntities`, an unread entity is skipped instead of repaired. An XML declaration after a
   * comment is left out, but its encoding is used.
   */
  readonly recover?: boolean;
  /**
   * With `recover`: a start tag with one of these names closes an open element of the same name, with a warning.
   * Default: none.
   *
   * A name may be given with or without its prefix. The root is never closed in this way.
   */
  readonly neverNested?: readonly string[];
  /**
   * With `recover`: an element with one of these names ends at its start tag, as HTML's `br` does, with a warning.
   * Default: none.
   */
  readonly alwaysEmpty?: readonly string[];
  /**
   * Accept documents that follow each other. Each is `startDocument` to `endDocument`. Default: false.
   *
   * A document without a declaration has the encoding and the version of the one before it. A copy has one encoding
   * throughout.
   */
  readonly multipleDocuments?: boolean;
  /** Raises or lowers limits. */
  readonly limits?: Partial<Limits>;
}

export const PARSE_OPTIONS: OptionKinds<ParseOptions> = {
  ...SOURCE_OPTIONS,
  parser: FUNCTION,
  signal: withMethod("addEventListener", "an AbortSignal"),
  encoding: STRING,
  namespaces: BOOLEAN,
  fragment: BOOLEAN,
  allowDoctype: BOOLEAN,
  entities: RECORD,
  resolveEntity: FUNCTION,
  skipEntities: BOOLEAN,
  htmlEntities: BOOLEAN,
  recover: BOOLEAN,
  neverNested: STRINGS,
  alwaysEmpty: STRINGS,
  multipleDocuments: BOOLEAN,
  limits: RECORD,
};
