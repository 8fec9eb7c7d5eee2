import { checkValue, OBJECT } from "@xmlpipe/core";
import type { XmlSource } from "@xmlpipe/parser";
import type {
  ContentHandler,
  DTDHandler,
  EntityResolver,
  EntityResolver2,
  ErrorHandler,
  InputSource,
} from "@xmlpipe/proxy";

/** The properties whose value is a string. Their getter is generic so that an override needs no signature for it. */
export type TextProperty =
  `${string}${"document-xml-version" | `accessExternal${"DTD" | "Schema" | "Stylesheet"}`}`;

function asHandler<Handler>(handler: Handler | null | undefined): Handler | null {
  checkValue(handler ?? {}, OBJECT, "the handler");
  return handler ?? null;
}

/** What an XMLReader and a filter over one have in common. */
export abstract class SaxReader {
  #contentHandler: ContentHandler | null = null;
  #dtdHandler: DTDHandler | null = null;
  #errorHandler: ErrorHandler | null = null;
  #entityResolver: EntityResolver | null = null;

  /** The value of a feature, by its URI or the URI's last part. */
  abstract getFeature(name: string): boolean;
  /** Sets a feature. */
  abstract setFeature(name: string, value: boolean): void;
  /** The value of a property, by its URI or the URI's last part. */
  abstract getProperty<T extends string = string>(name: TextProperty): T;
  abstract getProperty(name: string): object | null;
  /** Sets a property. */
  abstract setProperty(name: string, value: object | string | null): void;
  /** Parses a document that is in memory. A string is the document itself, and not, as in Java, its address. */
  abstract parse(input: string | Uint8Array | InputSource): void;
  /** Parses a stream. */
  abstract parseStream(input: XmlSource | InputSource<XmlSource>): Promise<void>;

  /** Sets the handler for content. Like the others, it takes effect at once, even during a parse. */
  setContentHandler(handler: ContentHandler | null): void {
    this.#contentHandler = asHandler(handler);
  }

  /** The handler for content. */
  getContentHandler(): ContentHandler | null {
    return this.#contentHandler;
  }

  /** Sets the handler for notations and unparsed entities. */
  setDTDHandler(handler: DTDHandler | null): void {
    this.#dtdHandler = asHandler(handler);
  }

  /** The handler for notations and unparsed entities. */
  getDTDHandler(): DTDHandler | null {
    return this.#dtdHandler;
  }

  /** Sets the handler for faults. */
  setErrorHandler(handler: ErrorHandler | null): void {
    this.#errorHandler = asHandler(handler);
  }

  /** The handler for faults. */
  getErrorHandler(): ErrorHandler | null {
    return this.#errorHandler;
  }

  /** Sets what supplies external entities. It is asked only if their features are on. */
  setEntityResolver(resolver: EntityResolver | null): void;
  // Not a union, which would leave the parameters of a plain resolver's method without types.
  setEntityResolver(resolver: EntityResolver2 | EntityResolver | null): void;
  setEntityResolver(resolver: EntityResolver2 | EntityResolver | null): void {
    this.#entityResolver = asHandler(resolver as EntityResolver | null);
  }

  /** What supplies external entities. */
  getEntityResolver(): EntityResolver | null {
    return this.#entityResolver;
  }
}
