import {
  bindingErrorMessage,
  declarationName,
  errorAt,
  isName,
  isNCName,
  addIfNew,
  isWhitespace,
  NamespaceScope,
  XmlError,
} from "@xmlpipe/core";
import {
  type DocumentType,
  type PipelineConfiguration,
  ProxyReceiver,
  ReceiverOptions,
  type Stage,
  URI_IN_SCOPE,
} from "@xmlpipe/receiver";

const { CDATA_CONTINUES, CHECKED, NO_SPECIAL_CHARACTERS, USE_CDATA, WHITESPACE } = ReceiverOptions;

/** Where the stream is. Each is worded to end the sentence "it came …". */
const enum At {
  Start = "before open",
  Content = "outside a start tag",
  Namespaces = "before the start tag's startContent",
  Attributes = "after the start tag's attributes and before its startContent",
  End = "after close",
}

class Checker extends ProxyReceiver {
  private at = At.Start;
  private count = 0;
  private event = "";
  private locationId = 0;
  private depth = 0;
  private inDocument = false;
  private mayHaveDoctype = true;
  private nameCode = -1;
  /** The depth at which each open entity started. */
  private entityDepths: number[] = [];
  private scope = new NamespaceScope();
  /** The prefixes and the attribute fingerprints of the current tag. */
  private readonly seen = new Set<string | number>();

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    super.setPipelineConfiguration(pipe);
    this.at = At.Start;
    this.count = this.locationId = this.depth = 0;
    this.inDocument = false;
    this.mayHaveDoctype = true;
    this.entityDepths = [];
    this.scope = new NamespaceScope();
  }

  override open(): void {
    this.begin("open", 0, At.Start);
    this.getPipelineConfiguration();
    this.at = At.Content;
    super.open();
  }

  override startDocument(properties: number): void {
    this.begin("startDocument", 0, At.Content);
    this.assert(!this.inDocument && this.depth === 0, "a document or an element is open");
    this.inDocument = this.mayHaveDoctype = true;
    super.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.begin("documentType", locationId, At.Content);
    this.assert(this.mayHaveDoctype, "it must come once, before the root element");
    this.mayHaveDoctype = false;
    super.documentType(doctype, locationId);
  }

  override setUnparsedEntity(name: string, systemId: string, publicId: string | null): void {
    this.begin("setUnparsedEntity", 0, At.Content);
    super.setUnparsedEntity(name, systemId, publicId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.begin("startElement", locationId, At.Content);
    this.checkName(nameCode);
    this.at = At.Namespaces;
    this.nameCode = nameCode;
    this.mayHaveDoctype = false;
    this.depth++;
    this.scope.enter();
    this.seen.clear();
    super.startElement(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.begin("namespace", 0, At.Namespaces);
    const prefix = this.names.getPrefixFromNamespaceCode(namespaceCode);
    const uri = this.names.getURIFromNamespaceCode(namespaceCode);
    const fault = bindingErrorMessage(prefix, uri);
    this.assert(fault === null, fault ?? "");
    this.checkFirst(prefix, declarationName(prefix));
    this.scope.bind(prefix, uri);
    super.namespace(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.begin("attribute", locationId, At.Namespaces, At.Attributes);
    this.at = At.Attributes;
    this.checkName(nameCode);
    const { prefix, uri, displayName, fingerprint } = this.names.getName(nameCode);
    this.assert(
      uri === (prefix && this.scope.resolve(prefix)),
      `no declaration puts ${displayName} in "${uri}"`,
    );
    this.checkFirst(fingerprint, displayName);
    this.checkText(value, properties);
    super.attribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    this.begin("startContent", 0, At.Namespaces, At.Attributes);
    const { prefix, uri, displayName } = this.names.getName(this.nameCode);
    this.assert(uri === this.scope.resolve(prefix), `no declaration puts ${displayName} in "${uri}"`);
    this.at = At.Content;
    super.startContent();
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.begin("characters", locationId, At.Content);
    this.checkText(text, properties);
    this.assert(
      (properties & WHITESPACE) === 0 || isWhitespace(text),
      "it is marked WHITESPACE, but has other characters",
    );
    this.assert(
      (properties & (CDATA_CONTINUES | USE_CDATA)) !== CDATA_CONTINUES,
      "it has CDATA_CONTINUES without USE_CDATA",
    );
    super.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.begin("comment", locationId, At.Content);
    this.checkText(text, 0);
    this.assert(
      (properties & CHECKED) === 0 || !`${text}-`.includes("--"),
      "it is marked CHECKED, but has -- or ends in -",
    );
    super.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.begin("processingInstruction", locationId, At.Content);
    this.assert(isName(target), `"${target}" is not a name`);
    this.checkText(data, 0);
    this.assert((properties & CHECKED) === 0 || !data.includes("?>"), "it is marked CHECKED, but has ?>");
    super.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.begin("skippedEntity", locationId, At.Content);
    super.skippedEntity(name, locationId);
  }

  override startEntity(name: string, locationId: number): void {
    this.begin("startEntity", locationId, At.Content);
    this.entityDepths.push(this.depth);
    super.startEntity(name, locationId);
  }

  override endEntity(): void {
    this.begin("endEntity", 0, At.Content);
    this.assert(this.entityDepths.length > 0, "no entity is open");
    this.assert(
      this.entityDepths.pop() === this.depth,
      "an element that started in the entity is still open",
    );
    super.endEntity();
  }

  override endElement(): void {
    this.begin("endElement", 0, At.Content);
    this.checkEntityEnded();
    this.assert(this.depth-- > 0, "no element is open");
    this.scope.leave();
    super.endElement();
  }

  override endDocument(): void {
    this.begin("endDocument", 0, At.Content);
    this.assert(this.depth === 0, "an element is still open");
    this.assert(this.inDocument, "no document is open");
    this.checkEntityEnded();
    this.inDocument = false;
    super.endDocument();
  }

  override close(): void {
    this.begin("close", 0, At.Content);
    this.assert(this.depth === 0, "an element is still open");
    this.assert(!this.inDocument, "endDocument must come first");
    this.at = At.End;
    super.close();
  }

  [URI_IN_SCOPE](prefix: string): string {
    return this.scope.resolve(prefix);
  }

  private begin(event: string, locationId: number, allowed: At, alsoAllowed = allowed): void {
    this.event = event;
    this.count++;
    this.locationId = locationId || this.locationId;
    if (this.at !== allowed && this.at !== alsoAllowed) this.assert(false, `it came ${this.at}`);
  }

  private checkEntityEnded(): void {
    const advice =
      "a filter that holds or drops tags can override startEntity and endEntity to pass on neither";
    this.assert(
      this.entityDepths.at(-1) !== this.depth,
      `an entity that started here is still open; ${advice}`,
    );
  }

  private checkName(nameCode: number): void {
    this.assert(this.names.hasName(nameCode), "its name code is not from this pipeline's pool");
    const { prefix, uri, localName, displayName } = this.names.getName(nameCode);
    const valid =
      prefix === "" && uri === ""
        ? isName(localName)
        : isNCName(localName) && (prefix === "" || isNCName(prefix));
    this.assert(valid, `"${displayName}" is not a name`);
    this.assert(prefix === "" || uri !== "", `${displayName} has a prefix but no namespace`);
  }

  private checkFirst(key: string | number, name: string): void {
    this.assert(addIfNew(this.seen, key), `the tag has ${name} already`);
  }

  private checkText(text: unknown, properties: number): void {
    this.assert(typeof text === "string", "its text is not a string");
    this.assert(!/\p{Cs}/u.test(text), "its text has half a surrogate pair");
    this.assert(
      (properties & NO_SPECIAL_CHARACTERS) === 0 || !/[<>&"]/.test(text),
      "it is marked NO_SPECIAL_CHARACTERS, but has some",
    );
  }

  private assert(holds: boolean, breach: string): asserts holds {
    if (holds) return;
    const reason = `event ${this.count}, ${this.event}, breaks the Receiver contract: ${breach}`;
    throw this.at === At.Start
      ? new XmlError("broken-contract", reason)
      : errorAt(this, this.locationId, "broken-contract", reason);
  }
}

/** Throws an XmlError that names the first event to break the Receiver contract. Put it behind a stage that you test. */
export const checkEvents = (): Stage => (next) => new Checker(next);
