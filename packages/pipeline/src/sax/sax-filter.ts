import { checkValue, withMethod, XmlError } from "@xmlpipe/core";
import { type AnyHandler, type ContentHandlerProxy, DefaultHandler, RoundTripProxy } from "@xmlpipe/proxy";
import type { Stage } from "@xmlpipe/receiver";
import type { SaxReader } from "./sax-reader";
import { stageLinks, XMLFilterImpl } from "./xml-filter-impl";
import { XMLReader } from "./xml-reader";

const PROPERTIES = "http://xml.org/sax/properties/";
const LEXICAL_HANDLER = "lexical-handler";
const DECLARATION_HANDLER = "declaration-handler";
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

/** The reader that holds the filters' features. It never parses. */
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

/** The handler for the calls that go to `property`, in front of a filter. The filter gets them if it has their methods. */
function handlerBefore(
  filter: XMLFilterImpl,
  property: string,
  methods: readonly (keyof AnyHandler)[],
  next: AnyHandler,
): AnyHandler {
  // A filter from Java overrides `setProperty`, to register a handler of its own in the place of the next one.
  filter.setProperty(`${PROPERTIES}${property}`, next);
  const registered = stageLinks.get(filter)?.handlers.get(property) as AnyHandler | null;
  return firstWithEach(methods, registered === next || registered === null ? [filter, next] : [registered]);
}

/** Makes a run fail at its next event, since its filter now passes calls to another run. */
function disconnect(proxy: ContentHandlerProxy): void {
  const fail = (): never => {
    const advice = "give each its own, as in (next) => saxFilter(new MyFilter())(next)";
    throw new XmlError("bad-argument", `one SAX filter is used by two stages or runs at a time; ${advice}`);
  };
  const methods = [
    "startDocument",
    "startElement",
    "endElement",
    "characters",
    "processingInstruction",
    "endDocument",
  ];
  proxy.setUnderlyingContentHandler(Object.fromEntries(methods.map((method) => [method, fail])));
  proxy.setLexicalHandler({});
  proxy.setDeclHandler({});
}

/** Wires the filters as their `parse` would, with the proxy in the reader's place. */
function connect(filters: readonly XMLFilterImpl[], proxy: ContentHandlerProxy, output: AnyHandler): void {
  let [content, lexical, declarations] = [output, output, output];
  for (const filter of [...filters].reverse()) {
    stageLinks.get(filter)?.onTaken();
    stageLinks.set(filter, {
      handlers: new Map([
        [LEXICAL_HANDLER, null],
        [DECLARATION_HANDLER, null],
      ]),
      waitFor: (promise) => proxy.getPipelineConfiguration().waitFor(promise),
      onTaken: () => disconnect(proxy),
    });
    filter.setContentHandler(content);
    filter.setDTDHandler(content);
    content = filter;
    lexical = handlerBefore(filter, LEXICAL_HANDLER, LEXICAL_METHODS, lexical);
    declarations = handlerBefore(filter, DECLARATION_HANDLER, DECLARATION_METHODS, declarations);
  }
  proxy.setUnderlyingContentHandler(content);
  proxy.setLexicalHandler(lexical);
  proxy.setDeclHandler(declarations);
}

/**
 * Makes a stage of a SAX filter, for any place in a chain. Limits, warnings, positions and `preserve` work behind it as
 * they do behind any stage. The filter's parents run first if they are filters too. One filter serves one run at a time.
 *
 * If the first parent is a reader, it never parses, but its feature `namespace-prefixes` and its option
 * `ignorableWhitespace` apply. `preserve` keeps the bytes of what the filter passes on unchanged, even if the filter
 * holds a few thousand events back and then sends them in order. The stage starts and ends documents itself, and
 * ignores the filter's calls of `startDocument` and `endDocument`.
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
