import type { Attributes } from "@xmlpipe/attributes";
import type { SAXParseException } from "./exceptions";
import type {
  ContentHandler,
  DeclHandler,
  DTDHandler,
  EntityResolver,
  ErrorHandler,
  InputSource,
  LexicalHandler,
} from "./handlers";
import type { Locator } from "./locator";

/** Every SAX2 handler in one, doing nothing but rethrowing fatal errors. It covers Java's DefaultHandler2 too. */
export class DefaultHandler
  implements ContentHandler, LexicalHandler, DTDHandler, DeclHandler, ErrorHandler, EntityResolver
{
  setDocumentLocator(_locator: Locator): void {}
  startDocument(): void {}
  endDocument(): void {}
  startPrefixMapping(_prefix: string, _uri: string): void {}
  endPrefixMapping(_prefix: string): void {}
  startElement(_uri: string, _localName: string, _qName: string, _attributes: Attributes): void {}
  endElement(_uri: string, _localName: string, _qName: string): void {}
  characters(_text: string, _start: number, _length: number): void {}
  ignorableWhitespace(_text: string, _start: number, _length: number): void {}
  processingInstruction(_target: string, _data: string): void {}
  skippedEntity(_name: string): void {}

  comment(_text: string, _start: number, _length: number): void {}
  startCDATA(): void {}
  endCDATA(): void {}
  startDTD(_name: string, _publicId: string | null, _systemId: string | null): void {}
  endDTD(): void {}
  startEntity(_name: string): void {}
  endEntity(_name: string): void {}

  notationDecl(_name: string, _publicId: string | null, _systemId: string | null): void {}
  unparsedEntityDecl(
    _name: string,
    _publicId: string | null,
    _systemId: string,
    _notationName: string,
  ): void {}
  elementDecl(_name: string, _model: string): void {}
  attributeDecl(
    _element: string,
    _name: string,
    _type: string,
    _mode: string | null,
    _value: string | null,
  ): void {}
  internalEntityDecl(_name: string, _value: string): void {}
  externalEntityDecl(_name: string, _publicId: string | null, _systemId: string): void {}

  warning(_exception: SAXParseException): void {}
  error(_exception: SAXParseException): void {}

  fatalError(exception: SAXParseException): void {
    throw exception;
  }

  // With two signatures, TypeScript lets an override return any of these types, while a call of `super` is typed as text or bytes.
  resolveEntity<T extends string | Uint8Array | InputSource = string | Uint8Array>(
    publicId: string,
    systemId: string,
  ): T | null;
  resolveEntity<T extends string | Uint8Array | InputSource = string | Uint8Array>(
    publicId: string | null,
    systemId: string,
  ): T | null;
  resolveEntity(_publicId: string | null, _systemId: string): unknown {
    return null;
  }
}
