import type { AttributeSource } from "@xmlpipe/attributes";
import {
  asText,
  checkOptions,
  checkValue,
  errorAt,
  isWhitespace,
  RECEIVER,
  warnOfUnknownOptions,
  XmlError,
} from "@xmlpipe/core";
import {
  Configuration,
  type Declaration,
  type DocumentType,
  PackedLocations,
  packLocation,
  type Receiver,
  ReceiverOptions,
  SOURCE_OPTIONS,
  type SourceOptions,
  startRun,
} from "@xmlpipe/receiver";
import { DoctypeCollector } from "./doctype-collector";
import { takesWholeDtd } from "./dtd-events";
import type { ContentHandler, DeclHandler, DTDHandler, LexicalHandler } from "./handlers";
import { DISABLE_OUTPUT_ESCAPING, ENABLE_OUTPUT_ESCAPING } from "./jaxp";
import type { Locator } from "./locator";
import { LiveLocator } from "./proxy-locator";
import { JoinedRun } from "./round-trip/joined-run";
import { JOIN, type LinkedProxy, OBSERVER } from "./round-trip/link";
import { Originals, type TextEvent } from "./round-trip/originals";
import { SaxTags } from "./sax-tags";

const { CDATA_CONTINUES, DISABLE_ESCAPING, USE_CDATA } = ReceiverOptions;
const CDATA_BITS = USE_CDATA | CDATA_CONTINUES;

const piece = (text: string, start = 0, length = Infinity): string =>
  asText(text, "the text").slice(start, start + length);

/**
 * A SAX2 handler that feeds a Receiver: give it to any SAX2 source, as content, lexical, DTD and declaration handler.
 *
 * It declares the namespaces of a source that reports no prefix mappings. If a source leaves out `startDocument`,
 * the stream opens at the first event and closes at the end of the root element.
 *
 * Behind a ContentHandlerProxy it continues that proxy's run, with its limits, warnings and positions. The options
 * `configuration` and `onWarning` ask for a run of its own.
 *
 * Unlike Saxon's class, it takes its receiver in the constructor. SAX cannot report the XML declaration, the
 * difference between `<a/>` and `<a></a>`, or a schema's types, so those do not come from another SAX parser. After a
 * ContentHandlerProxy, an XML 1.0 declaration is kept only under `preserve`. As in Java, a SAX filter passes on no
 * comments, CDATA bounds or DOCTYPE, so also give this handler to the proxy's `setLexicalHandler` and
 * `setDeclHandler`.
 */
export class ReceivingContentHandler implements ContentHandler, LexicalHandler, DTDHandler, DeclHandler {
  private readonly configuration: Configuration;
  private tags: SaxTags;
  /** The events of the proxy that the calls come from, if they come from one. */
  private originals: Originals | null = null;
  /** Null while this handler has a run of its own. */
  private joined: JoinedRun | null = null;
  /** Whether the receiver is told of a joined run's XML declaration, which SAX does not report. @internal */
  protected keepsDeclaration = false;
  private locator: Partial<Locator & { lineNumber: number; columnNumber: number }> = {};
  private state: "unopened" | "open" | "open by itself" | "closed" = "unopened";
  private doctype: DoctypeCollector | null = null;
  private depth = 0;
  private textProperties = 0;
  /** A section's latest text, held until it is known whether more follows; null outside a section. */
  private cdata: { text: string; locationId: number; properties: number } | null = null;
  /** The texts of CDATA sections that ended before the filter passed them on. */
  private readonly lostSections = new WeakSet<TextEvent>();

  constructor(
    private readonly receiver: Receiver,
    private readonly options: SourceOptions = {},
  ) {
    takesWholeDtd.add(this);
    checkValue(receiver, RECEIVER, "the receiver");
    checkOptions(options, SOURCE_OPTIONS);
    this.configuration = options.configuration ?? new Configuration();
    this.tags = new SaxTags(this.configuration.getNamePool());
  }

  setDocumentLocator(locator: Locator | null): void {
    this.locator = locator ?? {};
    this.originals = null;
    if (locator instanceof LiveLocator) this[JOIN](locator.proxy);
  }

  /** @internal Tells this handler which proxy its calls come from. */
  [JOIN](proxy: LinkedProxy): void {
    if (this.options.configuration !== undefined || this.options.onWarning !== undefined) return;
    const observer = proxy[OBSERVER];
    this.originals = proxy[OBSERVER] = observer instanceof Originals ? observer : new Originals(proxy);
  }

  /** Starts a document, and forgets any earlier one, which may have failed half-way. */
  startDocument(): void {
    if (this.isBetweenDocuments) return;
    // Some sources report the start of the prolog first.
    if (this.state !== "open by itself" || this.depth > 0) {
      if (this.state !== "unopened") this.reset();
      this.open();
    }
    this.state = "open";
  }

  /** Whether the proxy is going on to its next document. SAX starts again then, but the receiver's stream goes on. */
  private get isBetweenDocuments(): boolean {
    return (
      this.state === "open" &&
      this.joined?.originals === this.originals &&
      this.originals.phase === "between documents"
    );
  }

  private reset(): void {
    this.state = "unopened";
    this.tags = new SaxTags(this.configuration.getNamePool());
    this.joined = null;
    this.depth = this.textProperties = 0;
    this.cdata = null;
    this.doctype = null;
  }

  private open(): void {
    const { originals } = this;
    if (originals === null || originals.phase === "closed") this.startOwnRun();
    else this.joinRun(originals);
    this.state = "open by itself";
  }

  private joinRun(originals: Originals): void {
    const pipe = originals.proxy.getPipelineConfiguration();
    warnOfUnknownOptions(pipe, this.options, SOURCE_OPTIONS, "source");
    this.tags = new SaxTags(pipe.getNamePool(), originals);
    const systemId = this.options.systemId ?? originals.proxy.getSystemId();
    this.joined = new JoinedRun(this.receiver, originals, systemId, this.keepsDeclaration);
  }

  private startOwnRun(): void {
    const systemId = this.options.systemId ?? this.locator.getSystemId?.() ?? null;
    const pipe = startRun({ ...this.options, configuration: this.configuration });
    warnOfUnknownOptions(pipe, this.options, SOURCE_OPTIONS, "source");
    pipe.setLocationProvider(new PackedLocations(systemId));
    this.receiver.setPipelineConfiguration(pipe);
    this.receiver.setSystemId(systemId);
    this.receiver.open();
    this.receiver.startDocument(0);
  }

  /** The receiver, opened if the source has not done that. @internal */
  protected ready(): Receiver {
    if (this.state === "unopened") this.open();
    if (this.state !== "closed") return this.joined?.target() ?? this.receiver;
    throw new XmlError(
      "event-order",
      "content came after the document ended; a source with content after its root must call startDocument first",
    );
  }

  endDocument(): void {
    if (this.state === "closed" || this.isBetweenDocuments) return;
    if (this.state === "unopened") this.open();
    const { joined, receiver } = this;
    if (this.depth > 0) {
      throw errorAt(receiver, this.here(), "event-order", "endDocument came while an element was open");
    }
    this.state = "closed";
    if (joined !== null) return joined.close();
    receiver.endDocument();
    receiver.close();
  }

  /** Starts the DOCTYPE. Without `internalSubset`, its text is rebuilt from the declarations. */
  startDTD(
    name: string,
    publicId: string | null,
    systemId: string | null,
    internalSubset?: string | null,
  ): void {
    this.doctype = new DoctypeCollector(
      { name, publicId: publicId ?? null, systemId: systemId ?? null },
      internalSubset,
    );
  }

  /** Ends the DOCTYPE, and sends it. */
  endDTD(): void {
    const { doctype } = this;
    this.doctype = null;
    if (doctype !== null) this.sendDocumentType(doctype.finish(this.originals?.doctype ?? null));
  }

  /** In a DTD only `[dtd]`, SAX's name for the external subset, matters. In content, entities are passed on in a joined run. */
  startEntity(name: string): void {
    if (name === "[dtd]" && this.doctype !== null) this.doctype.inExternalSubset = true;
    if (this.isInJoinedContent) this.joined?.startEntity(name, this.depth, this.here());
  }

  /** See `startEntity`. */
  endEntity(name: string): void {
    if (name === "[dtd]" && this.doctype !== null) this.doctype.inExternalSubset = false;
    if (this.isInJoinedContent) this.joined?.endEntity(this.depth);
  }

  private get isInJoinedContent(): boolean {
    return this.joined?.originals.doctype === null && this.doctype === null && this.state !== "closed";
  }

  elementDecl(name: string, model: string): void {
    this.collect({ kind: "element", name, model });
  }

  attributeDecl(
    element: string,
    name: string,
    type: string,
    mode: string | null,
    value: string | null,
  ): void {
    this.collect({ kind: "attribute", element, name, type, mode, value });
  }

  internalEntityDecl(name: string, value: string): void {
    this.collect({ kind: "internal-entity", name, value });
  }

  externalEntityDecl(name: string, publicId: string | null, systemId: string): void {
    this.collect({ kind: "external-entity", name, publicId, systemId });
  }

  notationDecl(name: string, publicId: string | null, systemId: string | null): void {
    this.collect({ kind: "notation", name, publicId, systemId });
  }

  unparsedEntityDecl(name: string, publicId: string | null, systemId: string, notation: string): void {
    this.collect({ kind: "unparsed-entity", name, publicId, systemId, notation });
  }

  /** Adds an item to the open DOCTYPE. Returns false if none is open. */
  protected collect(item: Declaration): boolean {
    this.doctype?.add(item);
    // If a filter has dropped the DOCTYPE, the comments in it go too.
    return this.doctype !== null || (this.joined?.originals.doctype ?? null) !== null;
  }

  /** Called with each finished DOCTYPE. */
  protected sendDocumentType(doctype: DocumentType): void {
    const receiver = this.ready();
    receiver.documentType(doctype, this.here());
    if (doctype === this.joined?.originals.doctype) {
      this.joined.originals.doctypeReceiver = receiver;
      return;
    }
    for (const item of doctype.declarations) {
      if (item.kind === "unparsed-entity") {
        receiver.setUnparsedEntity(item.name, item.systemId, item.publicId);
      }
    }
  }

  startPrefixMapping(prefix: string, uri: string): void {
    this.tags.map(prefix, uri);
  }

  /** A source need not call this, since mappings end with their element. */
  endPrefixMapping(prefix: string): void {
    this.tags.unmap(prefix);
  }

  startElement(
    uri: string | null,
    localName: string | null,
    qName: string,
    source?: AttributeSource | null,
  ): void {
    const receiver = this.ready();
    this.depth++;
    this.tags.send(
      receiver,
      { uri: uri ?? "", localName: localName ?? "", qName },
      source ?? [],
      this.here(),
    );
  }

  endElement(_uri?: string | null, _localName?: string | null, _qName?: string): void {
    if (this.depth === 0) throw new XmlError("event-order", "endElement came while no element was open");
    this.tags.end();
    this.joined?.leaveEntitiesIn(this.depth);
    this.ready().endElement();
    this.joined?.endEntitiesAt(this.depth - 1);
    if (--this.depth === 0 && this.state === "open by itself") this.endDocument();
  }

  characters(text: string, start?: number, length?: number): void {
    const part = piece(text, start, length);
    if (part === "" || (this.state === "closed" && isWhitespace(part))) return;
    const original = this.joined?.originals.textFor(part) ?? null;
    const locationId = original?.locationId ?? this.here();
    // A text that a filter has passed on unchanged keeps the properties that SAX has no calls for.
    const properties = ((original?.properties ?? 0) & ~(CDATA_BITS | DISABLE_ESCAPING)) | this.textProperties;
    if (this.cdata === null) {
      // The calls around a CDATA section have gone past a filter that held its text.
      const isLate = original !== null && this.lostSections.has(original);
      this.ready().characters(part, locationId, properties | (isLate ? original.properties & CDATA_BITS : 0));
      return;
    }
    if (this.cdata.text !== "") this.sendCdata(CDATA_CONTINUES);
    this.cdata = { text: part, locationId, properties };
  }

  ignorableWhitespace(text: string, start?: number, length?: number): void {
    this.characters(text, start, length);
  }

  startCDATA(): void {
    this.cdata = { text: "", locationId: this.here(), properties: this.textProperties };
  }

  endCDATA(): void {
    // If a filter has dropped or held all the text of a section, an empty section must not take its place.
    const original = this.joined?.originals.text ?? null;
    if (this.cdata?.text === "" && original !== null && original.text !== "") this.lostSections.add(original);
    else this.sendCdata(0);
    this.cdata = null;
  }

  private sendCdata(properties: number): void {
    if (this.cdata === null) return;
    this.ready().characters(
      this.cdata.text,
      this.cdata.locationId,
      this.cdata.properties | USE_CDATA | properties,
    );
  }

  comment(text: string, start?: number, length?: number): void {
    const part = piece(text, start, length);
    if (!this.collect({ kind: "comment", text: part })) this.ready().comment(part, this.here(), 0);
  }

  processingInstruction(target: string, data: string | null): void {
    if (target === DISABLE_OUTPUT_ESCAPING) this.textProperties = DISABLE_ESCAPING;
    else if (target === ENABLE_OUTPUT_ESCAPING) this.textProperties = 0;
    // Some sources report the XML declaration as an instruction.
    else if (target !== "xml" && !this.collect({ kind: "instruction", target, data: data ?? "" })) {
      this.ready().processingInstruction(target, data ?? "", this.here(), 0);
    }
  }

  skippedEntity(name: string): void {
    if (!this.collect({ kind: "skipped-entity", name })) this.ready().skippedEntity(name, this.here());
  }

  private here(): number {
    if (this.joined !== null) return this.joined.originals.proxy.getCurrentLocationId();
    const { locator } = this;
    const line = locator.getLineNumber?.() ?? locator.lineNumber ?? -1;
    return line > 0 ? packLocation(line, locator.getColumnNumber?.() ?? locator.columnNumber ?? -1) : 0;
  }
}
