import { AttributeListImpl } from "@xmlpipe/attributes";
import { checkOptions } from "@xmlpipe/core";
import { ContentHandlerProxy } from "./content-handler-proxy";
import type { ContentHandler, DocumentHandler } from "./handlers";
import { asHandler, type ContentHandlerProxyOptions, PROXY_OPTIONS } from "./proxy-options";

function asContentHandler(handler: DocumentHandler): ContentHandler {
  const list = new AttributeListImpl();
  return {
    setDocumentLocator: (locator) => handler.setDocumentLocator?.(locator),
    startDocument: () => handler.startDocument?.(),
    endDocument: () => handler.endDocument?.(),
    startElement(_uri, _localName, qName, attributes) {
      list.setAttributeList(attributes);
      return handler.startElement?.(qName, list);
    },
    endElement: (_uri, _localName, qName) => handler.endElement?.(qName),
    characters: (text, start, length) => handler.characters?.(text, start, length),
    ignorableWhitespace: (text, start, length) => handler.ignorableWhitespace?.(text, start, length),
    processingInstruction: (target, data) => handler.processingInstruction?.(target, data),
  };
}

/** Turns Receiver events into calls on a SAX1 DocumentHandler. */
export class DocumentHandlerProxy extends ContentHandlerProxy {
  constructor(
    handler: DocumentHandler,
    options: Pick<
      ContentHandlerProxyOptions,
      "requireWellFormed" | "notWellFormed" | "ignorableWhitespace"
    > = {},
  ) {
    checkOptions(options, PROXY_OPTIONS);
    super(asContentHandler(asHandler(handler)), {
      ...options,
      namespacePrefixes: true,
      undeclareNamespaces: true,
    });
  }
}
