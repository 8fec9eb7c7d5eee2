import { AttributeCollection } from "@xmlpipe/attributes";
import {
  asText,
  declaredTwice,
  errorAt,
  isWhitespace,
  locate,
  warnOfUnknownOptions,
  XmlError,
} from "@xmlpipe/core";
import {
  declaredTypeOf,
  documentNumber,
  type DocumentType,
  DTD_SO_FAR,
  IS_PART,
  type PackedLocations,
  packLocation,
  type PipelineConfiguration,
  type QName,
  ReceiverOptions,
  URI_IN_SCOPE,
} from "@xmlpipe/receiver";
import { checkMethods, checkResult } from "./async-handlers";
import { DtdSender } from "./dtd-events";
import { namesWithElementContent } from "./element-content";
import { OUT_OF_ORDER, State } from "./event-order";
import { SAXException } from "./exceptions";
import { DISABLE_OUTPUT_ESCAPING, ENABLE_OUTPUT_ESCAPING } from "./jaxp";
import { listDeclarations, PrefixMappings } from "./prefix-mappings";
import { type AnyHandler, NO_HANDLER, PROXY_OPTIONS, warnOfOtherKind } from "./proxy-options";
import { ProxySettings } from "./proxy-settings";
import { type EventObserver, handlersFrom, JOIN, type LinkedProxy, OBSERVER } from "./round-trip/link";

const { CDATA_CONTINUES, DEFAULTED_ATTRIBUTE, DISABLE_ESCAPING, REJECT_DUPLICATES, USE_CDATA, XML_1_1 } =
  ReceiverOptions;

/** A handler, with the results that SAX says it does not have. */
type Returning = Partial<
  Record<"startElement" | "endElement" | "characters", (...args: unknown[]) => unknown>
>;

/** What a proxy needs of a ReceivingContentHandler. */
interface Joiner {
  [JOIN](proxy: LinkedProxy): void;
}

/**
 * Turns Receiver events into calls on a SAX2 handler. `open` and `close` are the SAX document's start and end.
 *
 * A DTD is reported while it is read, so a handler can throw from `startDTD` to refuse it before anything is fetched.
 * After a stage that overrides `documentType`, as all stages with a path do, those calls come only once the whole DTD
 * has been read. The parse option `allowDoctype: false` refuses a DOCTYPE in any chain.
 *
 * xmldom's `__DOMHandler` works as the handler. With `namespacePrefixes` and `xmlnsUris`, its tree has the `xmlns`
 * attributes too.
 *
 * It differs from Saxon's class in these ways:
 *
 * - With `requireWellFormed`, a stream without a root fails at `close`.
 * - Of two declarations of a prefix on one tag, the first counts.
 * - Saxon 6's `startElement(nameCode, attributes, namespaces, count)` is the four events of later versions.
 * - `setLexicalHandler` may be called before `setUnderlyingContentHandler`.
 * - `getSystemId` returns the document's system id. The locator has that of the current event, and has no public id.
 * - `setOutputProperties` takes a plain object, and throws for a value other than `yes` and `no`.
 *
 * @example
 * ```ts
 * import { ContentHandlerProxy, parse } from "xmlpipe";
 *
 * const proxy = new ContentHandlerProxy({ startElement: (uri, localName) => console.log(uri, localName) });
 * parse('<p:order xmlns:p="urn:shop"/>', proxy);
 * ```
 *
 * ```text
 * urn:shop order
 * ```
 */
export class ContentHandlerProxy extends ProxySettings {
  /** The attributes of the start tag in progress. The handler gets this same object each time. */
  protected pendingAttributes = AttributeCollection.EMPTY_ATTRIBUTE_COLLECTION;
  #state = State.Unopened;
  #depth = 0;
  readonly #elements: QName[] = [];
  readonly #entities: (string | null)[] = [];
  #mappings = new PrefixMappings();
  #dtd: DtdSender | null = null;
  /** The elements whose white space is ignorable. Null unless the option asks for that, and there is a DTD. */
  #elementContent: Set<string> | null = null;
  #roots = 0;
  #warned = false;
  /** Whether the handler has turned `requireWellFormed` off for this document, by throwing `continue`. */
  #checkWasLifted = false;
  /** The handlers, while `notWellFormed: "warn"` keeps events from them. */
  #muted: { content: AnyHandler; lexical: AnyHandler } | null = null;

  /** Starts a new run, so that a proxy can be used again, even after a failure. */
  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    super.setPipelineConfiguration(pipe);
    this.#state = State.Unopened;
    this.#depth = this.#entities.length = 0;
    this.#mappings = new PrefixMappings();
    this.#dtd = this.#elementContent = this[OBSERVER] = null;
    this.#unmute();
    this.requireWellFormed ||= this.#checkWasLifted;
    this.#checkWasLifted = false;
  }

  override open(): void {
    if (this.handler === NO_HANDLER) {
      throw new XmlError(
        "no-handler",
        "this proxy has no handler; pass one to the constructor or to setUnderlyingContentHandler",
      );
    }
    if (this.#state !== State.Unopened && this.#state !== State.Closed) {
      this.#outOfOrder("open", "the stream is open already");
    }
    warnOfUnknownOptions(this.getPipelineConfiguration(), this.options, PROXY_OPTIONS, "proxy");
    warnOfOtherKind(this.getPipelineConfiguration(), this.handler);
    const handlers = handlersFrom(this.handler);
    checkMethods(this.getPipelineConfiguration(), [...handlers, this.lexicalHandler]);
    this.pendingAttributes = new AttributeCollection(this.names);
    this.pendingAttributes.setLocationProvider(this.getLocationProvider());
    this.#state = State.Content;
    this.#roots = 0;
    this.currentLocationId =
      (this.getLocationProvider() as Partial<PackedLocations>).isParsed === true ? packLocation(1, 1) : 0;
    this.locatorVersion = null;
    this.#warned = false;
    this.#notify(() => {
      this.handler.setDocumentLocator?.(this.locator);
      // A filter need not pass the locator on, which is how other handlers find their proxy.
      const last = handlers[handlers.length - 1];
      if (JOIN in last) (last as Joiner)[JOIN](this);
      this.#enter("opening");
      this.handler.startDocument?.();
    });
    this.#enter("content");
  }

  #enter(phase: EventObserver["phase"]): void {
    const observer = this[OBSERVER];
    if (observer !== null) observer.phase = phase;
  }

  override startDocument(properties: number): void {
    this.#expectContent("startDocument");
    this.locatorVersion = (properties & XML_1_1) === 0 ? "1.0" : "1.1";
    const isAnother = (documentNumber(properties) !== 0 || (properties & IS_PART) !== 0) && this.#roots > 0;
    if (!isAnother) return this[OBSERVER]?.startDocument(properties);
    this.#roots = 0;
    this.#elementContent = null;
    this.#enter("between documents");
    this.#notify(() => {
      this.handler.endDocument?.();
      this[OBSERVER]?.startDocument(properties);
      this.handler.startDocument?.();
    });
    this.#enter("content");
  }

  /** Not for users. A subclass that overrides `documentType` may drop or change the DOCTYPE, so it sends no early parts. */
  [DTD_SO_FAR](doctype: DocumentType, locationId: number, hasSubset: boolean): void {
    if (this.documentType === ContentHandlerProxy.prototype.documentType) {
      this.#sendDtd(doctype, locationId, hasSubset);
    }
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    if (this.#roots > 0 && this.requireWellFormed) {
      this.currentLocationId = locationId || this.currentLocationId;
      this.notifyNotWellFormed("a DOCTYPE after the start of the root element");
      if (this.isRequireWellFormed()) return;
    }
    if (this.options.ignorableWhitespace === true) this.#elementContent = namesWithElementContent(doctype);
    this.#sendDtd(doctype, locationId, true);
    this.#dtd = null;
    this.currentLocationId = locationId;
    this.#notify(() => this.lexicalHandler.endDTD?.());
    if (this[OBSERVER] !== null) this[OBSERVER].doctype = null;
  }

  override setUnparsedEntity(name: string, systemId: string, publicId: string | null): void {
    this[OBSERVER]?.setUnparsedEntity(name, systemId, publicId);
  }

  #sendDtd(doctype: DocumentType, locationId: number, hasSubset: boolean): void {
    this.#expectContent("documentType");
    this.currentLocationId = locationId;
    if (this[OBSERVER] !== null) this[OBSERVER].doctype = doctype;
    const { handler: content, lexicalHandler: lexical } = this;
    const handlers = {
      content,
      lexical,
      bounds: this.tellsDtdBounds ? lexical : NO_HANDLER,
      dtd: this.dtdHandler ?? content,
      decl: this.declHandler ?? content,
    };
    this.#notify(() =>
      (this.#dtd ??= new DtdSender()).send(
        doctype,
        hasSubset,
        handlers,
        (id) => (this.currentLocationId = id),
      ),
    );
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    if (this.#state !== State.Content) this.#expectContent("startElement");
    this[OBSERVER]?.startElement(nameCode, typeCode, locationId, properties);
    this.currentLocationId = locationId;
    if (this.#depth === 0) this.#startRoot();
    this.#elements[this.#depth++] = this.names.getName(nameCode);
    this.pendingAttributes.clear();
    this.#state = State.StartTag;
  }

  #startRoot(): void {
    if (this.#roots++ === 0 || !this.requireWellFormed) return;
    this.notifyNotWellFormed("a second top-level element");
    if (this.#warned && this.isRequireWellFormed()) {
      this.#muted ??= { content: this.handler, lexical: this.lexicalHandler };
      this.handler = this.lexicalHandler = NO_HANDLER;
    }
  }

  override namespace(namespaceCode: number, properties: number): void {
    if (this.#state !== State.StartTag) this.#outOfOrder("namespace");
    this[OBSERVER]?.namespace(namespaceCode, properties);
    const isKept = this.#mappings.declare(
      this.names,
      namespaceCode,
      declaredTypeOf(properties),
      properties & DEFAULTED_ATTRIBUTE,
    );
    if (isKept || (properties & REJECT_DUPLICATES) === 0) return;
    const reason = declaredTwice(this.names.getPrefixFromNamespaceCode(namespaceCode));
    throw errorAt(this, this.currentLocationId, "duplicate-namespace", reason);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    if (this.#state !== State.StartTag) this.#outOfOrder("attribute");
    this[OBSERVER]?.attribute(nameCode, typeCode, value, locationId, properties);
    const attributes = this.pendingAttributes;
    const index =
      attributes.length === 0 ? -1 : attributes.getIndexByFingerprint(this.names.getFingerprint(nameCode));
    if (index < 0) attributes.addAttribute(nameCode, typeCode, value, locationId, properties);
    else this.#repeatAttribute(index, nameCode, typeCode, value, locationId, properties);
  }

  #repeatAttribute(
    index: number,
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    if ((properties & REJECT_DUPLICATES) !== 0) {
      const reason = `the attribute ${this.names.getDisplayName(nameCode)} is given twice`;
      throw errorAt(this, locationId || this.currentLocationId, "duplicate-attribute", reason);
    }
    this.pendingAttributes.setAttribute(index, nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    if (this.#state !== State.StartTag) {
      this.#outOfOrder("startContent", "it must follow a startElement, once");
    }
    this.#state = State.Content;
    const name = this.#elements[this.#depth - 1];
    // The frequent events catch in place: going through `notify` would allocate a closure for each.
    try {
      if (this.#mappings.hasPending) this.#startMappings();
      const result = (this.handler as Returning).startElement?.(
        name.uri,
        name.localName,
        name.displayName,
        this.pendingAttributes,
      );
      if (typeof result === "object") checkResult(this.getPipelineConfiguration(), "startElement", result);
    } catch (error) {
      this.#rethrow(error);
    }
  }

  #startMappings(): void {
    this.#mappings.start(this.handler, this.#depth, this.isUndeclareNamespaces());
    if (this.options.namespacePrefixes !== true) return;
    listDeclarations(
      this.pendingAttributes,
      this.#mappings.at(this.#depth),
      this.options.xmlnsUris === true,
      this.currentLocationId,
    );
  }

  override endElement(): void {
    if (this.#state !== State.Content) this.#expectContent("endElement");
    if (this.#depth === 0) this.#outOfOrder("endElement", "no element is open");
    const name = this.#elements[--this.#depth];
    try {
      const result = (this.handler as Returning).endElement?.(name.uri, name.localName, name.displayName);
      if (typeof result === "object") checkResult(this.getPipelineConfiguration(), "endElement", result);
      if (this.#mappings.depth > this.#depth) this.#mappings.end(this.handler);
    } catch (error) {
      this.#rethrow(error);
    }
  }

  override characters(text: string, locationId: number, properties: number): void {
    text = asText(text, "the text");
    this.currentLocationId = locationId;
    this[OBSERVER]?.characters(text, locationId, properties);
    if (
      this.#state !== State.Content ||
      this.#depth === 0 ||
      (properties & (USE_CDATA | DISABLE_ESCAPING)) !== 0
    ) {
      this.#unusualCharacters(text, properties);
      return;
    }
    if (
      this.#elementContent?.has(this.#elements[this.#depth - 1].displayName) === true &&
      isWhitespace(text)
    ) {
      return this.#ignorableWhitespace(text);
    }
    try {
      const result = (this.handler as Returning).characters?.(text, 0, text.length);
      if (typeof result === "object") checkResult(this.getPipelineConfiguration(), "characters", result);
    } catch (error) {
      this.#rethrow(error);
    }
  }

  #ignorableWhitespace(text: string): void {
    this.#notify(() => this.handler.ignorableWhitespace?.(text, 0, text.length));
  }

  #unusualCharacters(text: string, properties: number): void {
    const cdata = (properties & USE_CDATA) !== 0;
    const unescaped = (properties & DISABLE_ESCAPING) !== 0;
    if (!cdata || this.#state !== State.Cdata) this.#expectContent("characters");
    if (this.#depth === 0 && this.requireWellFormed) {
      if (!isWhitespace(text)) this.notifyNotWellFormed("text outside the root element");
      if (this.isRequireWellFormed()) return;
    }
    if (unescaped) this.setEscaping(false);
    this.#notify(() => {
      if (cdata && this.#state !== State.Cdata) this.lexicalHandler.startCDATA?.();
      if (text !== "") this.handler.characters?.(text, 0, text.length);
    });
    if (cdata) this.#state = State.Cdata;
    if ((properties & CDATA_CONTINUES) === 0) this.#expectContent("characters");
    if (unescaped) this.setEscaping(true);
  }

  override comment(text: string, locationId: number, _properties: number): void {
    text = asText(text, "the comment");
    this.#expectContent("comment");
    this.currentLocationId = locationId;
    this.#notify(() => this.lexicalHandler.comment?.(text, 0, text.length));
  }

  override processingInstruction(
    target: string,
    data: string,
    locationId: number,
    _properties: number,
  ): void {
    this.#expectContent("processingInstruction");
    this.currentLocationId = locationId;
    this.#notify(() => this.handler.processingInstruction?.(target, asText(data, "the instruction's data")));
  }

  override skippedEntity(name: string, locationId: number): void {
    this.#expectContent("skippedEntity");
    this.currentLocationId = locationId;
    this.#notify(() => this.handler.skippedEntity?.(name));
  }

  override startEntity(name: string, locationId: number): void {
    // A filter that knows nothing of entities may pass their bounds while it holds back the end of a start tag.
    const isInContent = this.#state === State.Content;
    this.#entities.push(isInContent ? name : null);
    if (!isInContent) return;
    this.currentLocationId = locationId;
    this.#notify(() => this.lexicalHandler.startEntity?.(name));
  }

  override endEntity(): void {
    const name = this.#entities.pop();
    if (name) this.#notify(() => this.lexicalHandler.endEntity?.(name));
  }

  override endDocument(): void {
    this.#expectContent("endDocument");
  }

  override close(): void {
    this.#expectContent("close");
    if (this.#depth > 0) {
      this.#outOfOrder(
        "close",
        `<${this.#elements[this.#depth - 1].displayName}> is still open, so endElement must come first`,
      );
    }
    if (this.#roots === 0 && this.requireWellFormed) this.notifyNotWellFormed("no root element");
    this.#unmute();
    this.#state = State.Closed;
    this.#notify(() => this.handler.endDocument?.());
    this.#enter("closed");
  }

  /** @internal */
  [URI_IN_SCOPE](prefix: string): string {
    return this.#mappings.resolve(prefix);
  }

  /** Tells the handler, by JAXP's instructions, whether the text that follows is to be escaped. */
  setEscaping(escaping: boolean): void {
    const target = escaping ? ENABLE_OUTPUT_ESCAPING : DISABLE_OUTPUT_ESCAPING;
    this.#notify(() => this.handler.processingInstruction?.(target, ""));
  }

  /** Throws the XmlError for a SAXException from the handler. Override it to treat them otherwise. */
  handleSAXException(exception: SAXException): void {
    const location = locate(this.getLocationProvider(), this.currentLocationId, this.getSystemId());
    throw new XmlError("sax-exception", exception.message, { ...location, cause: exception });
  }

  /**
   * Called at each breach of `requireWellFormed`, and throws an XmlError. If an override returns, a further root is
   * passed on and top-level text is left out, as in Saxon.
   */
  protected notifyNotWellFormed(breach = "a breach"): void {
    if (this.options.notWellFormed !== "warn") {
      const reason = `the handler requires a well-formed document, and this stream has ${breach}`;
      throw errorAt(this, this.currentLocationId, "not-well-formed", reason);
    }
    if (this.#warned) return;
    this.#warned = true;
    try {
      this.handler.processingInstruction?.(
        "saxon:warning",
        "Output suppressed because it is not well-formed",
      );
    } catch (error) {
      if ((error as Partial<Error> | null)?.message !== "continue") return this.#rethrow(error);
      this.requireWellFormed = false;
      this.#checkWasLifted = true;
    }
  }

  #unmute(): void {
    if (this.#muted !== null) ({ content: this.handler, lexical: this.lexicalHandler } = this.#muted);
    this.#muted = null;
  }

  /** Checks that content may come now, and ends a CDATA section that is still open. */
  #expectContent(event: string): void {
    if (this.#state === State.Content) return;
    if (this.#state !== State.Cdata) this.#outOfOrder(event);
    this.#state = State.Content;
    this.#notify(() => this.lexicalHandler.endCDATA?.());
  }

  #outOfOrder(event: string, why = OUT_OF_ORDER[this.#state]): never {
    const reason = `${event} is out of order: ${why}`;
    throw this.#state === State.Unopened
      ? new XmlError("event-order", reason)
      : errorAt(this, this.currentLocationId, "event-order", reason);
  }

  #notify(call: () => unknown): void {
    try {
      const result = call();
      if (typeof result === "object") checkResult(this.getPipelineConfiguration(), "method", result);
    } catch (error) {
      this.#rethrow(error);
    }
  }

  #rethrow(error: unknown): void {
    if (!(error instanceof SAXException)) throw error;
    this.handleSAXException(error);
  }
}
