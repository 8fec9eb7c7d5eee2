import {
  asText,
  checkValue,
  declarationName,
  declaredPrefix,
  errorAt,
  isWhitespace,
  locate,
  shorten,
  XmlError,
  XMLNS_NAMESPACE,
} from "@xmlpipe/core";
import {
  BaseReceiver,
  type DocumentType,
  ReceiverOptions,
  URI_IN_SCOPE,
  warnOfSkippedText,
} from "@xmlpipe/receiver";
import { type AnyNode, CONTAINER, type DomDocument, type DomNode, NodeType } from "./dom";

const { CDATA_CONTINUES, USE_CDATA } = ReceiverOptions;

const quoted = (id: string | null): string => (id === null ? "" : id.includes('"') ? `'${id}'` : `"${id}"`);

/**
 * A receiver that builds nodes in any W3C DOM, after those that its target has.
 *
 * A document takes one root and no text outside it. For several roots, write to an element or a fragment, which take
 * no DOCTYPE. A DOM has no place for a DTD's declarations, so entities and defaults are written out. After a failure,
 * the target keeps the nodes that were built. Your `tsconfig.json` needs no DOM types.
 */
export class DomWriter extends BaseReceiver {
  readonly #target: AnyNode;
  readonly #document: DomDocument;
  #parent: AnyNode;
  #depth = 0;
  #text = "";
  #inCdata = false;
  #locationId = 0;

  /** `target` is an empty document, or an element or a fragment. */
  constructor(target: DomNode) {
    super();
    checkValue(target, CONTAINER, "the target");
    this.#target = this.#parent = target as AnyNode;
    this.#document = this.#target.ownerDocument ?? (target as DomDocument);
  }

  /** Forgets any earlier run, which may have failed half-way. */
  override open(): void {
    this.#parent = this.#target;
    this.#depth = 0;
    this.#text = "";
    this.#inCdata = false;
  }

  /** The DOCTYPE is written only if the target is a document. */
  override documentType(
    { name, publicId, systemId, internalSubset }: DocumentType,
    locationId: number,
  ): void {
    if (this.#parent.nodeType !== NodeType.Document) return;
    this.#checkNoRoot(locationId);
    const doctype = this.#append("the DOCTYPE", locationId, ({ implementation }) => {
      const node = implementation.createDocumentType(name, publicId ?? "", systemId ?? "");
      // xmldom keeps the subset, and wants the ids with their quotes.
      return "internalSubset" in node
        ? implementation.createDocumentType(name, quoted(publicId), quoted(systemId), internalSubset ?? "")
        : node;
    });
    // In the standard DOM this is a getter, but in xmldom a field that only its own parser sets.
    if (!Reflect.get(this.#document, "doctype")) Reflect.set(this.#document, "doctype", doctype);
  }

  override startElement(nameCode: number, _typeCode: number, locationId: number): void {
    const { uri, displayName } = this.names.getName(nameCode);
    if (this.#parent.nodeType === NodeType.Document) this.#checkNoRoot(locationId);
    // Each element is inserted while it is empty: some DOMs walk an inserted subtree by recursion.
    this.#parent = this.#append(displayName, locationId, (document) =>
      isPlain(uri, displayName)
        ? document.createElement(displayName)
        : document.createElementNS(uri || null, displayName),
    );
    this.#depth++;
  }

  override namespace(namespaceCode: number): void {
    const name = declarationName(this.names.getPrefixFromNamespaceCode(namespaceCode));
    this.#setAttribute(XMLNS_NAMESPACE, name, this.names.getURIFromNamespaceCode(namespaceCode));
  }

  override attribute(nameCode: number, _typeCode: number, value: string): void {
    const { uri, displayName } = this.names.getName(nameCode);
    this.#setAttribute(uri, displayName, value);
  }

  override characters(text: string, locationId: number, properties: number): void {
    text = asText(text, "the text");
    if (this.#parent.nodeType === NodeType.Document) {
      if (isWhitespace(text)) return;
      this.#refuseInDocument("text outside the root element", locationId);
    }
    const inCdata = (properties & USE_CDATA) !== 0;
    if (inCdata !== this.#inCdata) this.#endText();
    this.#inCdata = inCdata;
    this.#text += text;
    if (inCdata && (properties & CDATA_CONTINUES) === 0) this.#endText();
  }

  override comment(text: string, locationId: number): void {
    this.#append("the comment", locationId, (document) => document.createComment(text));
  }

  override processingInstruction(target: string, data: string, locationId: number): void {
    this.#append("the instruction", locationId, (document) =>
      document.createProcessingInstruction(target, data),
    );
  }

  override skippedEntity(name: string, locationId: number): void {
    const pipe = this.getPipelineConfiguration();
    warnOfSkippedText(pipe, name, locate(pipe.getLocationProvider(), locationId, this.getSystemId()));
  }

  override endElement(): void {
    if (this.#depth-- === 0) {
      throw errorAt(this, this.#locationId, "event-order", "endElement is out of order: no element is open");
    }
    this.#endText();
    this.#parent = this.#parent.parentNode ?? this.#target;
  }

  override endDocument(): void {
    this.#endText();
  }

  override close(): void {
    this.#endText();
  }

  /** @internal */
  [URI_IN_SCOPE](prefix: string): string {
    return this.#parent.lookupNamespaceURI(prefix || null) ?? "";
  }

  #endText(): void {
    const [text, inCdata, document] = [this.#text, this.#inCdata, this.#document];
    this.#text = "";
    this.#inCdata = false;
    // Where a DOM refuses a CDATA section, a text node says the same.
    if (inCdata && !text.includes("]]>") && document.contentType !== "text/html") {
      this.#parent.appendChild(document.createCDATASection(text));
    } else if (text !== "") this.#parent.appendChild(document.createTextNode(text));
  }

  #append(what: string, locationId: number, make: (document: DomDocument) => AnyNode): AnyNode {
    this.#endText();
    this.#locationId = locationId;
    try {
      const node = make(this.#document);
      this.#parent.appendChild(node);
      return node;
    } catch (error) {
      throw this.#refusal(what, error);
    }
  }

  #setAttribute(uri: string, name: string, value: string): void {
    try {
      if (isPlain(uri, name)) this.#parent.setAttribute(name, value);
      else this.#parent.setAttributeNS(uri || null, name, value);
    } catch (error) {
      throw this.#refusal(name, error);
    }
  }

  #checkNoRoot(locationId: number): void {
    if (this.#document.documentElement) this.#refuseInDocument("a second root element", locationId);
  }

  #refuseInDocument(what: string, locationId: number): never {
    const reason = `a DOM document cannot have ${what}; write to an element or a fragment`;
    throw errorAt(this, locationId, "not-well-formed", reason);
  }

  #refusal(what: string, cause: unknown): XmlError {
    const place = locate(
      this.getPipelineConfiguration().getLocationProvider(),
      this.#locationId,
      this.getSystemId(),
    );
    return new XmlError("unwritable", `the DOM refuses ${shorten(what)}: ${String(cause)}`, {
      ...place,
      cause,
    });
  }
}

/** Whether a name was read without namespaces, and would break their rules. */
const isPlain = (uri: string, name: string): boolean =>
  uri === "" && (name.includes(":") || declaredPrefix(name) !== null);
