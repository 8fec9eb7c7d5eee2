import type { Attributes } from "@xmlpipe/attributes";
import type { XmlSource } from "@xmlpipe/parser";
import {
  type ContentHandler,
  type DTDHandler,
  type EntityResolver,
  type ErrorHandler,
  type InputSource,
  type Locator,
  SAXException,
  SAXNotRecognizedException,
  type SAXParseException,
} from "@xmlpipe/proxy";
import { keyOf } from "./reader-settings";
import { ask, plainQuestion } from "./resolvers";
import { SaxReader, type TextProperty } from "./sax-reader";

/** What a filter has in place of its parent's while `saxFilter` runs it. */
export interface StageLink {
  /** The filter's lexical and declaration handlers, by the last part of the property's URI. */
  readonly handlers: Map<string, object | string | null>;
  waitFor(promise: PromiseLike<unknown>): void;
  /** Called when another run takes the filter. */
  onTaken(): void;
}

/** The link of each filter that was last used by `saxFilter`. */
export const stageLinks = new WeakMap<object, StageLink>();

/** SAX2's filter: a reader that passes on all that its parent reports. Override the events that you want to change. */
export class XMLFilterImpl
  extends SaxReader
  implements ContentHandler, DTDHandler, ErrorHandler, EntityResolver
{
  #parent: SaxReader | null;

  constructor(parent: SaxReader | null = null) {
    super();
    this.#parent = parent;
  }

  /** Sets the reader or filter that events come from. */
  setParent(parent: SaxReader | null): void {
    this.#parent = parent;
  }

  /** The reader or filter that events come from. */
  getParent(): SaxReader | null {
    return this.#parent;
  }

  getFeature(name: string): boolean {
    return this.#parentFor(name).getFeature(name);
  }

  setFeature(name: string, value: boolean): void {
    this.#parentFor(name).setFeature(name, value);
  }

  getProperty<T extends string = string>(name: TextProperty): T;
  getProperty(name: string): object | null;
  getProperty(name: string): object | string | null {
    const handler = stageLinks.get(this)?.handlers.get(keyOf(name, "properties"));
    return handler === undefined ? this.#parentFor(name).getProperty(name) : handler;
  }

  setProperty(name: string, value: object | string | null): void {
    const [handlers, key] = [stageLinks.get(this)?.handlers, keyOf(name, "properties")];
    if (handlers?.has(key) === true) handlers.set(key, value);
    else this.#parentFor(name).setProperty(name, value);
  }

  /** Makes the run await a promise before it reads on, and before it ends. It needs an asynchronous run. */
  waitFor(promise: PromiseLike<unknown>): void {
    const run: Partial<StageLink> | null =
      stageLinks.get(this) ?? (this.#parent as Partial<StageLink> | null);
    if (run?.waitFor === undefined) {
      throw new SAXException("this filter is not parsing, so there is no run for waitFor to pause");
    }
    run.waitFor(promise);
  }

  parse(input: string | Uint8Array | InputSource): void {
    this.#listen().parse(input);
  }

  async parseStream(input: XmlSource | InputSource<XmlSource>): Promise<void> {
    await this.#listen().parseStream(input);
  }

  setDocumentLocator(locator: Locator): void {
    this.getContentHandler()?.setDocumentLocator?.(locator);
  }

  startDocument(): void {
    this.getContentHandler()?.startDocument?.();
  }

  endDocument(): void {
    this.getContentHandler()?.endDocument?.();
  }

  startPrefixMapping(prefix: string, uri: string): void {
    this.getContentHandler()?.startPrefixMapping?.(prefix, uri);
  }

  endPrefixMapping(prefix: string): void {
    this.getContentHandler()?.endPrefixMapping?.(prefix);
  }

  startElement(uri: string, localName: string, qName: string, attributes: Attributes): void {
    this.getContentHandler()?.startElement?.(uri, localName, qName, attributes);
  }

  endElement(uri: string, localName: string, qName: string): void {
    this.getContentHandler()?.endElement?.(uri, localName, qName);
  }

  characters(text: string, start = 0, length = text.length - start): void {
    this.getContentHandler()?.characters?.(text, start, length);
  }

  ignorableWhitespace(text: string, start = 0, length = text.length - start): void {
    this.getContentHandler()?.ignorableWhitespace?.(text, start, length);
  }

  processingInstruction(target: string, data: string): void {
    this.getContentHandler()?.processingInstruction?.(target, data);
  }

  skippedEntity(name: string): void {
    this.getContentHandler()?.skippedEntity?.(name);
  }

  notationDecl(name: string, publicId: string | null, systemId: string | null): void {
    this.getDTDHandler()?.notationDecl?.(name, publicId, systemId);
  }

  unparsedEntityDecl(name: string, publicId: string | null, systemId: string, notationName: string): void {
    this.getDTDHandler()?.unparsedEntityDecl?.(name, publicId, systemId, notationName);
  }

  warning(exception: SAXParseException): void {
    this.getErrorHandler()?.warning?.(exception);
  }

  error(exception: SAXParseException): void {
    this.getErrorHandler()?.error?.(exception);
  }

  fatalError(exception: SAXParseException): void {
    this.getErrorHandler()?.fatalError?.(exception);
  }

  // Two signatures, for the reason that DefaultHandler gives.
  resolveEntity<T extends string | Uint8Array | InputSource = string | Uint8Array>(
    publicId: string,
    systemId: string,
  ): T | null;
  resolveEntity<T extends string | Uint8Array | InputSource = string | Uint8Array>(
    publicId: string | null,
    systemId: string,
  ): T | null;
  resolveEntity(publicId: string | null, systemId: string): unknown {
    return ask(this.getEntityResolver(), plainQuestion(publicId, systemId));
  }

  #parentFor(name: string): SaxReader {
    if (this.#parent === null) {
      throw new SAXNotRecognizedException(`${name} is not known to a filter without a parent`);
    }
    return this.#parent;
  }

  #listen(): SaxReader {
    const parent = this.#parent;
    if (parent === null) throw new SAXException("this filter has no parent to parse with; call setParent");
    stageLinks.get(this)?.onTaken();
    stageLinks.delete(this);
    parent.setContentHandler(this);
    parent.setDTDHandler(this);
    parent.setErrorHandler(this);
    parent.setEntityResolver(this);
    return parent;
  }
}
