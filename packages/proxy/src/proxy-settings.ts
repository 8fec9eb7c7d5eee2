import { BOOLEAN, checkOptions, checkValue, type LocationProvider, OBJECT } from "@xmlpipe/core";
import { BaseReceiver, type Configuration } from "@xmlpipe/receiver";
import type { ContentHandler, DeclHandler, DTDHandler, LexicalHandler } from "./handlers";
import type { Locator } from "./locator";
import { ItemStack, LiveLocator, type TraceListener } from "./proxy-locator";
import {
  type AnyHandler,
  asHandler,
  type ContentHandlerProxyOptions,
  fromOutputProperties,
  NO_HANDLER,
  PROXY_OPTIONS,
} from "./proxy-options";
import { type EventObserver, OBSERVER } from "./round-trip/link";

/** The handlers, options and position of a ContentHandlerProxy, with Saxon's methods for them. */
export abstract class ProxySettings extends BaseReceiver implements Locator {
  /** Where content goes. */
  protected handler: AnyHandler;
  /** Where comments go, and the starts and ends of CDATA sections, entities and the DTD. */
  protected lexicalHandler: LexicalHandler;
  /** Whether the lexical handler is told of the bounds of parameter entities and of the external subset. */
  protected tellsDtdBounds = true;
  /** Where notations and unparsed entities go, if not to the content handler. */
  protected dtdHandler: DTDHandler | null = null;
  /** Where other declarations go, if not to the content handler. */
  protected declHandler: DeclHandler | null = null;
  /** What the handler is given in `setDocumentLocator`. */
  protected locator: Locator = new LiveLocator(this, () => this.locatorVersion);
  /** The XML version that the locator reports, once the document has started. */
  protected locatorVersion: string | null = null;
  /** The location of the latest event that had one. */
  protected currentLocationId = 0;
  /** See the option of this name. */
  protected requireWellFormed: boolean;
  /** @internal */
  declare [OBSERVER]: EventObserver | null;
  #undeclareNamespaces: boolean;
  #traceListener: TraceListener | null = null;
  /** The options as they were given. */
  protected readonly options: ContentHandlerProxyOptions;

  constructor(handler?: AnyHandler, options: ContentHandlerProxyOptions = {}) {
    super();
    checkOptions(options, PROXY_OPTIONS);
    this[OBSERVER] = null;
    this.options = options;
    this.handler = this.lexicalHandler = asHandler(handler);
    this.requireWellFormed = options.requireWellFormed ?? options.notWellFormed === "warn";
    this.#undeclareNamespaces = options.undeclareNamespaces ?? false;
  }

  /** Sets the handler. It gets lexical events too, unless `setLexicalHandler` has sent them elsewhere. */
  setUnderlyingContentHandler(handler: AnyHandler): void {
    if (this.lexicalHandler === this.handler) this.lexicalHandler = asHandler(handler);
    this.handler = asHandler(handler);
  }

  /** The handler, or null. */
  getUnderlyingContentHandler(): ContentHandler | null {
    return this.handler === NO_HANDLER ? null : this.handler;
  }

  /** Sends comments and the bounds of CDATA sections and the DTD to another handler. */
  setLexicalHandler(handler: LexicalHandler): void {
    this.lexicalHandler = asHandler(handler);
  }

  /** Sends notations and unparsed entities to another handler. */
  setDTDHandler(handler: DTDHandler): void {
    this.dtdHandler = asHandler(handler);
  }

  /** Sends the other declarations to another handler. */
  setDeclHandler(handler: DeclHandler): void {
    this.declHandler = asHandler(handler);
  }

  /** Gives the handler this locator in place of the proxy's own. */
  setDocumentLocator(locator: Locator): void {
    checkValue(locator, OBJECT, "the locator");
    this.locator = locator;
  }

  /** Sets the option `requireWellFormed`. */
  setRequireWellFormed(wellFormed: boolean): void {
    checkValue(wellFormed, BOOLEAN, "requireWellFormed");
    this.requireWellFormed = wellFormed;
  }

  /** The option `requireWellFormed`. */
  isRequireWellFormed(): boolean {
    return this.requireWellFormed;
  }

  /** Sets the option `undeclareNamespaces`. */
  setUndeclareNamespaces(undeclare: boolean): void {
    checkValue(undeclare, BOOLEAN, "undeclareNamespaces");
    this.#undeclareNamespaces = undeclare;
  }

  /** The option `undeclareNamespaces`. */
  isUndeclareNamespaces(): boolean {
    return this.#undeclareNamespaces;
  }

  /**
   * Sets `requireWellFormed` and `undeclareNamespaces` as Saxon's output properties, `{http://saxon.sf.net/}require-well-formed` (the part in
   * braces may be left out) and `undeclare-prefixes`, to `yes` or `no`. Other keys are ignored.
   */
  setOutputProperties(properties: Readonly<Record<string, string>>): void {
    const { requireWellFormed, undeclareNamespaces } = fromOutputProperties(properties);
    this.requireWellFormed = requireWellFormed ?? this.requireWellFormed;
    this.#undeclareNamespaces = undeclareNamespaces ?? this.#undeclareNamespaces;
  }

  /** The pipeline's configuration. */
  getConfiguration(): Configuration {
    return this.getPipelineConfiguration().getConfiguration();
  }

  /** The pipeline's location provider. */
  getLocationProvider(): LocationProvider {
    return this.getPipelineConfiguration().getLocationProvider();
  }

  /** The location id of the latest event that had one. */
  getCurrentLocationId(): number {
    return this.currentLocationId;
  }

  /** The listener whose stack of items the handler can read from its locator. */
  getTraceListener(): TraceListener {
    return (this.#traceListener ??= new ItemStack());
  }

  /** Null, unless an `XMLReader` knows one. */
  getPublicId(): string | null {
    return null;
  }

  getLineNumber(): number {
    return this.currentLocationId === 0
      ? -1
      : this.getLocationProvider().getLineNumber(this.currentLocationId);
  }

  getColumnNumber(): number {
    return this.currentLocationId === 0
      ? -1
      : this.getLocationProvider().getColumnNumber(this.currentLocationId);
  }
}
