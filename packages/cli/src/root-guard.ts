import {
  type DocumentType,
  type Receiver,
  ReceiverOptions,
  SkippingProxy,
  type Stage,
  type Subtree,
  WANTS,
} from "@xmlpipe/receiver";
import { WriteRefusal } from "./failures";

/** White space in a CDATA section or a character reference is not allowed outside the root element. */
const CDATA_OR_REFERENCE = ReceiverOptions.USE_CDATA | ReceiverOptions.REFERENCED_SPACE;

class RootGuard extends SkippingProxy {
  private depth = 0;
  private roots = 0;
  private hasDoctype = false;

  constructor(
    next: Receiver,
    private readonly file: string,
    private readonly mayHaveSeveral: boolean,
    private readonly hasSkipped: () => boolean,
  ) {
    super(next);
  }

  override startDocument(properties: number): void {
    this.hasDoctype = false;
    this.next.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.hasDoctype = true;
    this.next.documentType(doctype, locationId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    if (this.depth === 0) {
      this.roots++;
      if (this.roots > 1 && !this.mayHaveSeveral) this.refuse("several root elements");
    }
    this.depth++;
    this.next.startElement(nameCode, typeCode, locationId, properties);
  }

  override characters(text: string, locationId: number, properties: number): void {
    const isContent = this.depth === 0 && (/[^ \t\n]/.test(text) || (properties & CDATA_OR_REFERENCE) !== 0);
    if (isContent) this.refuse("text outside the root element");
    this.next.characters(text, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    if (!this.hasDoctype) this.refuse(`the reference &${name}; but no DOCTYPE`);
    this.next.skippedEntity(name, locationId);
  }

  override endElement(): void {
    // A reference that was skipped in an attribute's value has no event, but a warning.
    if (--this.depth === 0 && !this.hasDoctype && this.hasSkipped()) {
      this.refuse("no DOCTYPE for the entities that were skipped");
    }

    this.next.endElement();
  }

  override [WANTS](subtree: Subtree): boolean {
    return (this.depth === 0 && !subtree.isHeld) || super[WANTS](subtree);
  }

  override close(): void {
    if (this.roots === 0) this.refuse("no root element");
    this.next.close();
  }

  private refuse(what: string): never {
    throw new WriteRefusal(
      this.file,
      `the result would have ${what}; to get it anyway, write to another file`,
    );
  }
}

/**
 * The last stage of a run that replaces its input. It throws if the result would not be a well-formed document, for
 * example because `--drop` removed the root.
 */
export const guardRoot =
  (file: string, multipleDocuments: boolean, hasSkipped: () => boolean): Stage =>
  (next) =>
    new RootGuard(next, file, multipleDocuments, hasSkipped);
