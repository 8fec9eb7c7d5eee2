import { type Declaration, type DocumentType, dtdFactsOf } from "@xmlpipe/receiver";
import type { ContentHandler, DeclHandler, DTDHandler, LexicalHandler } from "./handlers";

interface Handlers {
  readonly content: ContentHandler;
  readonly lexical: LexicalHandler;
  readonly bounds: LexicalHandler;
  readonly dtd: DTDHandler;
  readonly decl: DeclHandler;
}

/** The handlers that take the internal subset's text, and want its comments and instructions as well. */
export const takesWholeDtd = new WeakSet<LexicalHandler>();

/** Reports one DOCTYPE as SAX2's calls, at once or as it grows. */
export class DtdSender {
  #isStarted = false;
  /** How many declarations, and how many starts and ends of entities, have been sent. */
  #declarations = 0;
  #bounds = 0;

  /** Sends what is new, but not `endDTD`. `moveTo` is told where each item starts. */
  send(
    doctype: DocumentType,
    hasSubset: boolean,
    handlers: Handlers,
    moveTo: (locationId: number) => void,
  ): void {
    const { name, publicId, systemId, internalSubset, declarations } = doctype;
    const { lexical } = handlers;
    // SAX has three arguments here. xmldom's handler takes a fourth, and would put the subset's comments in its tree.
    const takesText = lexical.startDTD?.length === 4;
    if (!this.#isStarted) {
      if (takesText && !hasSubset) return;
      this.#isStarted = true;
      if (takesText) lexical.startDTD?.(name, publicId, systemId, internalSubset);
      else lexical.startDTD?.(name, publicId, systemId);
    }
    const skipsMarkup = takesText && !takesWholeDtd.has(lexical);
    const facts = dtdFactsOf(declarations);
    for (;;) {
      const bound = facts?.bounds.at(this.#bounds);
      const isBound = bound?.before === this.#declarations;
      if (!isBound && this.#declarations >= declarations.length) return;
      const place = isBound ? bound.place : facts?.places.at(this.#declarations);
      if (place) moveTo(place.locate(true));
      if (isBound) {
        this.#bounds++;
        handlers.bounds[bound.isStart ? "startEntity" : "endEntity"]?.(bound.name);
        continue;
      }
      const item = declarations[this.#declarations++];
      if (!skipsMarkup || (item.kind !== "comment" && item.kind !== "instruction")) {
        sendDeclaration(item, handlers);
      }
    }
  }
}

function sendDeclaration(item: Declaration, { content, lexical, dtd, decl }: Handlers): void {
  switch (item.kind) {
    case "element":
      return decl.elementDecl?.(item.name, item.model);
    case "attribute":
      return decl.attributeDecl?.(item.element, item.name, item.type, item.mode, item.value);
    case "internal-entity":
      return decl.internalEntityDecl?.(item.name, item.value);
    case "external-entity":
      return decl.externalEntityDecl?.(item.name, item.publicId, item.systemId);
    case "unparsed-entity":
      return dtd.unparsedEntityDecl?.(item.name, item.publicId, item.systemId, item.notation);
    case "notation":
      return dtd.notationDecl?.(item.name, item.publicId, item.systemId);
    case "skipped-entity":
      return content.skippedEntity?.(item.name);
    case "comment":
      return lexical.comment?.(item.text, 0, item.text.length);
    case "instruction":
      return content.processingInstruction?.(item.target, item.data);
  }
}
