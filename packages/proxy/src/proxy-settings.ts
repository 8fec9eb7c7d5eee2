import { BOOLEAN, checkOptions, checkValue, OBJECT, oneOf, type OptionKinds, RECORD } from "@xmlpipe/errors";
import { BaseReceiver, type Configuration, type LocationProvider, XmlError } from "@xmlpipe/receiver";
import type { ContentHandler, DeclHandler, DTDHandler, LexicalHandler } from "./handlers";
import type { Locator } from "./locator";
import { ItemStack, LiveLocator, type TraceListener } from "./proxy-locator";

/** How a ContentHandlerProxy behaves. */
export interface ContentHandlerProxyOptions {
  /** Insist on exactly one root and no top-level text but white space, which is dropped. Default: false. */
  readonly requireWellFormed?: boolean;
  /**
   * What a breach of that does. `"warn"` is Saxon 6's way, and turns `requireWellFormed` on: the handler gets the
   * instruction `saxon:warning`, and only the first element unless it throws the message `continue`. Default: `"fail"`.
   */
  readonly notWellFormed?: "fail" | "warn";
  /** Report `xmlns:p=""` as a prefix mapping, which some handlers cannot take. Default: false. */
  readonly undeclareNamespaces?: boolean;
  /** List namespace declarations among the attributes too. Default: false. */
  readonly namespacePrefixes?: boolean;
  /** Put those attributes in the namespace `http://www.w3.org/2000/xmlns/`, as a DOM expects. Default: false. */
  readonly xmlnsUris?: boolean;
}

export const PROXY_OPTIONS: OptionKinds<ContentHandlerProxyOptions> = {
  requireWellFormed: BOOLEAN,
  notWellFormed: oneOf("fail", "warn"),
  undeclareNamespaces: BOOLEAN,
  namespacePrefixes: BOOLEAN,
  xmlnsUris: BOOLEAN,
};

/** A content handler, which gets the other handlers' events too if it has their methods. */
export type AnyHandler = ContentHandler & LexicalHandler & DTDHandler & DeclHandler;

/** Stands in for a handler that is missing, or is to hear no more. */
export const NO_HANDLER: AnyHandler = Object.freeze({});

/** A handler from a caller, who may pass null as in Java. */
export function asHandler<Handler extends object>(handler: Handler | null | undefined): Handler {
  checkValue(handler ?? NO_HANDLER, OBJECT, "the handler");
  return handler ?? (NO_HANDLER as Handler);
}

function yesOrNo(key: string, value: string): boolean {
  if (value === "yes" || value === "no") return value === "yes";
  throw new XmlError("bad-option", `the output property ${key} must be "yes" or "no", not "${value}"`);
}

/** The half of ContentHandlerProxy that is not events: its handlers, its options and its position. */
export abstract class ProxySettings extends BaseReceiver implements Locator {
  /** Where content goes. */
  protected handler: AnyHandler;
  /** Where comments and bounds go. */
  protected lexicalHandler: LexicalHandler;
  /** Where notations and unparsed entities go, if not to the content handler. */
  protected dtdHandler: DTDHandler | null = null;
  /** Where other declarations go, if not to the content handler. */
  protected declHandler: DeclHandler | null = null;
  /** What the handler is given in `setDocumentLocator`. */
  protected locator: Locator = new LiveLocator(this);
  /** The location of the latest event that had one. */
  protected currentLocationId = 0;
  /** See the option of this name. */
  protected requireWellFormed: boolean;
  private undeclareNamespaces: boolean;
  private traceListener: TraceListener | null = null;

  protected constructor(
    handler: AnyHandler = NO_HANDLER,
    /** The options as they were given. */
    protected readonly options: ContentHandlerProxyOptions,
  ) {
    super();
    checkOptions(options, PROXY_OPTIONS);
    this.handler = this.lexicalHandler = asHandler(handler);
    this.requireWellFormed = options.requireWellFormed ?? options.notWellFormed === "warn";
    this.undeclareNamespaces = options.undeclareNamespaces ?? false;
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
    this.undeclareNamespaces = undeclare;
  }

  /** The option `undeclareNamespaces`. */
  isUndeclareNamespaces(): boolean {
    return this.undeclareNamespaces;
  }

  /**
   * Sets those two options as Saxon's output properties, `{http://saxon.sf.net/}require-well-formed` (the part in
   * braces may be left out) and `undeclare-prefixes`, to `yes` or `no`. Other keys are ignored.
   */
  setOutputProperties(properties: Readonly<Record<string, string>>): void {
    checkValue(properties, RECORD, "the output properties");
    for (const [key, value] of Object.entries(properties)) {
      const name = key.replace("{http://saxon.sf.net/}", "");
      if (name === "require-well-formed") this.requireWellFormed = yesOrNo(key, value);
      if (name === "undeclare-prefixes") this.undeclareNamespaces = yesOrNo(key, value);
    }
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
    return (this.traceListener ??= new ItemStack());
  }

  /** Always null. */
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
