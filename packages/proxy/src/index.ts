export { ContentHandlerProxy } from "./content-handler-proxy";
export { DefaultHandler } from "./default-handler";
export { DocumentHandlerProxy } from "./document-handler-proxy";
export { DomWriter } from "./dom/dom-writer";
export { sendDom } from "./dom/send-dom";
export {
  SAXException,
  SAXNotRecognizedException,
  SAXNotSupportedException,
  SAXParseException,
} from "./exceptions";
export type {
  ContentHandler,
  DeclHandler,
  DocumentHandler,
  DTDHandler,
  EntityResolver,
  EntityResolver2,
  ErrorHandler,
  InputSource,
  LexicalHandler,
} from "./handlers";
export { type Locator, type Locator2, Locator2Impl, LocatorImpl } from "./locator";
export { NamespaceSupport } from "./namespace-support";
export type { PackageOptions } from "./npm/package-proxy";
export { SaxJsProxy } from "./npm/sax-js-proxy";
export { SaxesProxy } from "./npm/saxes-proxy";
export type { ProxyLocator, TraceListener } from "./proxy-locator";
export type { AnyHandler, ContentHandlerProxyOptions } from "./proxy-options";
export { ReceivingContentHandler } from "./receiving-content-handler";
export { TypedContentHandler, type TypeInfo, type TypeInfoProvider } from "./typed-content-handler";
export { RoundTripProxy } from "./round-trip/round-trip-proxy";
