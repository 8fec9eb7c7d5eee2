import type { Declaration, DocumentType } from "@xmlpipe/receiver";
import type { DeclHandler, DTDHandler } from "./handlers";
import { declarationText } from "./subset-text";

/** The half of ReceivingContentHandler that gathers SAX2's DTD calls into one DocumentType. */
export abstract class DoctypeCollector implements DTDHandler, DeclHandler {
  private draft: Omit<DocumentType, "declarations" | "internalSubset"> | null = null;
  private givenSubset: string | null | undefined;
  private declarations: Declaration[] = [];
  private subset: string[] = [];
  private inExternalSubset = false;

  /** Called with each finished DOCTYPE. */
  protected abstract sendDocumentType(doctype: DocumentType): void;

  /** Starts the DOCTYPE. Without `internalSubset`, its text is rebuilt from the declarations. */
  startDTD(
    name: string,
    publicId: string | null,
    systemId: string | null,
    internalSubset?: string | null,
  ): void {
    this.draft = { name, publicId: publicId ?? null, systemId: systemId ?? null };
    this.givenSubset = internalSubset;
    this.declarations = [];
    this.subset = [];
  }

  /** Ends the DOCTYPE, and sends it. */
  endDTD(): void {
    const { draft, declarations, givenSubset, subset } = this;
    if (draft === null) return;
    this.draft = null;
    const rebuilt = subset.length > 0 ? `\n${subset.join("\n")}\n` : null;
    this.sendDocumentType({
      ...draft,
      internalSubset: givenSubset === undefined ? rebuilt : givenSubset,
      declarations,
    });
  }

  /** Only `[dtd]`, SAX's name for the external subset, matters here. */
  startEntity(name: string): void {
    if (name === "[dtd]") this.inExternalSubset = true;
  }

  /** See `startEntity`. */
  endEntity(name: string): void {
    if (name === "[dtd]") this.inExternalSubset = false;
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

  /** Drops a DOCTYPE that was never ended. */
  protected abandon(): void {
    this.draft = null;
    this.inExternalSubset = false;
  }

  /** Takes an item if a DOCTYPE is open, and says whether one is. */
  protected collect(item: Declaration): boolean {
    if (this.draft === null) return false;
    this.declarations.push(item);
    if (!this.inExternalSubset) this.subset.push(declarationText(item));
    return true;
  }
}
