import { checkValue, withMethod } from "@xmlpipe/core";
import { type AnyHandler, type ContentHandlerProxy, DefaultHandler, RoundTripProxy } from "@xmlpipe/proxy";
import type { Stage } from "@xmlpipe/receiver";
import type { SaxReader } from "./sax-reader";
import { XMLFilterImpl } from "./xml-filter-impl";
import { XMLReader } from "./xml-reader";

const LEXICAL_HANDLER = "http://xml.org/sax/properties/lexical-handler";
const DECLARATION_HANDLER = "http://xml.org/sax/properties/declaration-handler";
const LEXICAL_METHODS = [
  "comment",
  "startCDATA",
  "endCDATA",
  "startDTD",
  "endDTD",
  "startEntity",
  "endEntity",
] as const;
const DECLARATION_METHODS = [
  "elementDecl",
  "attributeDecl",
  "internalEntityDecl",
  "externalEntityDecl",
] as const;

/** A filter and the filters that are its parents, in the order in which they get events. */
function withParents(filter: XMLFilterImpl): XMLFilterImpl[] {
  const parent = filter.getParent();
  return parent instanceof XMLFilterImpl ? [...withParents(parent), filter] : [filter];
}

/** The reader that holds the filters' features and properties. It never parses. */
function readerOf(first: XMLFilterImpl): SaxReader {
  const reader = first.getParent() ?? new XMLReader();
  first.setParent(reader);
  return reader;
}

/** A handler whose methods are those of the first of `handlers` that has each. */
function firstWithEach(methods: readonly (keyof AnyHandler)[], handlers: readonly AnyHandler[]): AnyHandler {
  const entries = methods.flatMap((method) => {
    const handler = handlers.find(
      (each) => each[method] !== undefined && each[method] !== DefaultHandler.prototype[method],
    );
    return handler === undefined ? [] : [[method, handler[method]?.bind(handler)]];
  });
  return Object.fromEntries(entries) as AnyHandler;
}

/** Wires the filters as their `parse` would, with the proxy in the reader's place. */
function connect(filters: readonly XMLFilterImpl[], proxy: ContentHandlerProxy, output: AnyHandler): void {
  const [first] = filters;
  filters.forEach((filter, i) => {
    filter.setContentHandler(filters.at(i + 1) ?? output);
    filter.setDTDHandler(filters.at(i + 1) ?? output);
  });
  /** A filter gets these calls if it has their methods, or if it registers a handler when the property is set. */
  const handlerFor = (property: string, methods: readonly (keyof AnyHandler)[]): AnyHandler => {
    filters[filters.length - 1].setProperty(property, output);
    const registered = readerOf(first).getProperty(property) ?? output;
    return firstWithEach(methods, registered === output ? [...filters, output] : [registered]);
  };
  proxy.setUnderlyingContentHandler(first);
  proxy.setLexicalHandler(handlerFor(LEXICAL_HANDLER, LEXICAL_METHODS));
  proxy.setDeclHandler(handlerFor(DECLARATION_HANDLER, DECLARATION_METHODS));
}

/**
 * Makes a stage of a SAX filter, for any place in a chain. Limits, warnings, positions and `preserve` work behind it as
 * they do behind any stage. The filter's parents run first if they are filters too. One filter serves one run at a time.
 *
 * @example
 * ```ts
 * import { saxFilter, transformString, XMLFilterImpl } from "xmlpipe";
 *
 * class Shout extends XMLFilterImpl {
 *   override characters(text: string): void {
 *     super.characters(text.toUpperCase());
 *   }
 * }
 * console.log(transformString("<a  k='1'>tea</a>", [saxFilter(new Shout())], { output: { preserve: true } }));
 * ```
 *
 * ```text
 * <a  k='1'>TEA</a>
 * ```
 */
export function saxFilter(filter: XMLFilterImpl): Stage {
  checkValue(filter, withMethod("getParent", "an XMLFilterImpl"), "the filter");
  return (next) => {
    const filters = withParents(filter);
    const reader = readerOf(filters[0]);
    return new RoundTripProxy(next, (proxy, output) => connect(filters, proxy, output), {
      namespacePrefixes: reader.getFeature("namespace-prefixes"),
      xmlnsUris: reader.getFeature("xmlns-uris"),
      ignorableWhitespace: reader instanceof XMLReader && reader["reportsIgnorableWhitespace"],
    });
  };
}
