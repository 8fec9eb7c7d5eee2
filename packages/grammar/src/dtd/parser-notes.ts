import { shorten } from "@xmlpipe/lexical";
import type { Declaration } from "@xmlpipe/receiver";
import type { ValidityTap } from "@xmlpipe/receiver/internal";
import type { Reporter } from "../reporter";

/** What the parser has told of the current document. From any other source it stays empty. */
export class ParserNotes implements ValidityTap {
  namespaces = false;
  readonly declarations = new Map<Declaration, { locationId: number; isExternal: boolean }>();
  readonly normalizedAttributes = new Set<string>();
  /** Whether a part of the DTD is missing, so that any other message could be wrong. */
  isIncomplete = false;
  hasXmlDeclaration = false;

  constructor(
    private readonly reporter: Reporter,
    readonly reference: ValidityTap["reference"],
  ) {}

  declared(declaration: Declaration, locationId: number, isExternal: boolean): void {
    this.declarations.set(declaration, { locationId, isExternal });
  }

  fault(reason: string, locationId: number): void {
    if (!this.isIncomplete) this.reporter.report(locationId, reason);
  }

  unread(systemId: string, locationId: number): void {
    if (this.isIncomplete) return;
    this.isIncomplete = true;
    const fault = `the document cannot be validated, because ${shorten(systemId)} was not read`;
    this.reporter.report(locationId, fault, "", { option: "resolveEntity", lead: "to read it," });
  }

  declaresXml(): void {
    this.hasXmlDeclaration = true;
  }

  normalized(attribute: string): void {
    this.normalizedAttributes.add(attribute);
  }
}
