import { type Attributes, Attributes2Impl } from "@xmlpipe/attributes";
import { declaredPrefix, errorAt, resolveSystemId, shorten } from "@xmlpipe/core";
import { ContentHandlerProxy, type DeclHandler, type DTDHandler, type SAXException } from "@xmlpipe/proxy";
import type { DtdValidator } from "@xmlpipe/validator";
import { XMLFilterImpl } from "./xml-filter-impl";

/** The proxy behind an XMLReader. */
export class ReaderProxy extends ContentHandlerProxy {
  /** What the XML declaration said, once that is known. */
  documentProperties: number | null = null;
  /** The features that kept an external entity from being read. */
  readonly unreadFor = new Set<string>();
  /** Whether a skipped entity would go unnoticed. */
  warnsOfSkipped = false;

  override tellsDtdBounds = true;

  /** The public ids of the document and of the entities that were read, by their system ids. */
  readonly publicIds = new Map<string | null, string | null>();

  /** The validator in front of this proxy, if the reader validates. */
  validator: DtdValidator | null = null;

  /** Wraps two handlers so that the system ids in declarations are resolved against the file that declares them. */
  resolvingSystemIds(dtd: DTDHandler, decl: DeclHandler): DTDHandler & DeclHandler {
    const resolve = (systemId: string): string => resolveSystemId(systemId, this.locator.getSystemId());
    return {
      notationDecl: (name, publicId, systemId) =>
        dtd.notationDecl?.(name, publicId, systemId && resolve(systemId)),
      unparsedEntityDecl: (name, publicId, systemId, notation) =>
        dtd.unparsedEntityDecl?.(name, publicId, resolve(systemId), notation),
      externalEntityDecl: (name, publicId, systemId) =>
        decl.externalEntityDecl?.(name, publicId, resolve(systemId)),
      elementDecl: decl.elementDecl?.bind(decl),
      attributeDecl: decl.attributeDecl?.bind(decl),
      internalEntityDecl: decl.internalEntityDecl?.bind(decl),
    };
  }

  override getPublicId(): string | null {
    return this.publicIds.get(this.locator.getSystemId()) ?? null;
  }

  override startDocument(properties: number): void {
    this.documentProperties = properties;
    super.startDocument(properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    super.skippedEntity(name, locationId);
    if (!this.warnsOfSkipped) return;
    const fault = `the text of &${shorten(name)}; is missing, as the entity was not read`;
    const remedy = { option: "resolveEntity", lead: "to read the external parts," };
    this.getPipelineConfiguration().warn(errorAt(this, locationId, "unread-entity", fault, remedy));
  }

  /** SAX code expects its own exception back from `parse`. */
  override handleSAXException(exception: SAXException): void {
    throw exception;
  }
}

/** SAX leaves the local name empty where a name was not read as a namespace name. */
export class LocalNameBlanker extends XMLFilterImpl {
  private readonly attributes = new Attributes2Impl();

  constructor(private readonly namespaces: boolean) {
    super();
  }

  override startElement(uri: string, localName: string, qName: string, source: Attributes): void {
    const { attributes, namespaces } = this;
    attributes.setAttributes(source);
    for (let i = 0; i < attributes.length; i++) {
      const isDeclaration =
        attributes.getURI(i) === "" && declaredPrefix(attributes.getQName(i) ?? "") !== null;
      if (!namespaces || isDeclaration) attributes.setLocalName(i, "");
    }
    super.startElement(uri, namespaces ? localName : "", qName, attributes);
  }

  override endElement(uri: string, localName: string, qName: string): void {
    super.endElement(uri, this.namespaces ? localName : "", qName);
  }
}
