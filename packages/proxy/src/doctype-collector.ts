import type { Declaration, DocumentType } from "@xmlpipe/receiver";
import { declarationText } from "./subset-text";

/** Gathers the SAX2 calls between `startDTD` and `endDTD` into one DocumentType. */
export class DoctypeCollector {
  /** While this is true, declarations are left out of the internal subset's text. */
  inExternalSubset = false;
  private readonly declarations: Declaration[] = [];
  private readonly subset: string[] = [];

  constructor(
    private readonly head: Pick<DocumentType, "name" | "publicId" | "systemId">,
    /** Without it, the internal subset's text is rebuilt from the declarations. */
    private readonly givenSubset: string | null | undefined,
  ) {}

  add(item: Declaration): void {
    this.declarations.push(item);
    if (!this.inExternalSubset) this.subset.push(declarationText(item));
  }

  /** The DOCTYPE. If the calls were made of `original`, and a filter has changed none of them, it is that very object. */
  finish(original: DocumentType | null): DocumentType {
    const { declarations, givenSubset, subset } = this;
    if (original !== null && this.equals(original)) return original;
    const rebuilt = subset.length > 0 ? `\n${subset.join("\n")}\n` : null;
    return { ...this.head, internalSubset: givenSubset === undefined ? rebuilt : givenSubset, declarations };
  }

  private equals({ name, publicId, systemId, declarations }: DocumentType): boolean {
    const { head } = this;
    return (
      head.name === name &&
      head.publicId === publicId &&
      head.systemId === systemId &&
      this.declarations.length === declarations.length &&
      this.declarations.every((item, i) => declarationText(item) === declarationText(declarations[i]))
    );
  }
}
