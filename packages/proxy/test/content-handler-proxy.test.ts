import { DOMParser, XMLSerializer } from "@xmldom/xmldom";
import { __DOMHandler } from "@xmldom/xmldom/lib/dom-parser";
import {
  Configuration,
  ContentHandlerProxy,
  DefaultHandler,
  packLocation,
  parse,
  ReceiverOptions,
  SAXException,
  SAXParseException,
  XmlError,
} from "xmlpipe";
import scripts from "../../../test/fixtures/proxy.json";
import { errorOf, feed, PARSERS, Trace } from "../../../test/support";

/** Makes a script's calls. Returns the number of the one that threw, and its error. */
function play(proxy, calls) {
  const configuration = new Configuration();
  const pool = configuration.getNamePool();
  proxy.setPipelineConfiguration(configuration.makePipelineConfiguration());
  const bits = (name) => ReceiverOptions[name] ?? 0;
  const argumentsFor = {
    setRequireWellFormed: (flag) => [flag === "true"],
    setUndeclareNamespaces: (flag) => [flag === "true"],
    setOutputProperties: (key, value) => [{ [key]: value }],
    startElement: (...name) => [pool.allocate(...name), -1, packLocation(2, 5), 0],
    namespace: (prefix, uri, option) => [pool.allocateNamespaceCode(prefix, uri), bits(option)],
    attribute: (prefix, uri, local, value, option) => [
      pool.allocate(prefix, uri, local),
      -1,
      value,
      0,
      bits(option),
    ],
    characters: (text, option) => [text, 0, bits(option)],
    comment: (text) => [text, 0, 0],
    processingInstruction: (target, data) => [target, data, 0, 0],
  };
  for (const [index, [method, ...fields]] of calls.entries()) {
    try {
      proxy[method](...(argumentsFor[method]?.(...fields) ?? fields));
    } catch (error) {
      return { failsAt: index, error };
    }
  }
  return {};
}

const start = (name) => ["startElement", "", "", name];
const element = (name) => [start(name), ["startContent"], ["endElement"]];
const TWO_ROOTS = [
  ["open"],
  ...element("a"),
  ...element("b"),
  ["characters", "x"],
  ["comment", "c"],
  ["close"],
];
const summary = (trace) =>
  trace.events
    .map(([kind, first, second]) => (kind.endsWith("Element") ? second : (first ?? kind)))
    .join(" ");

/** A handler that logs the calls of the named methods. */
const spy = (log, ...methods) =>
  Object.fromEntries(methods.map((method) => [method, (...args) => log.push([method, ...args].join(" "))]));

test.each(scripts)("$name", ({ calls, trace, failsAt }) => {
  const handler = new Trace(false);
  const outcome = play(new ContentHandlerProxy(handler), calls);
  expect([handler.events, outcome.failsAt]).toEqual([trace, failsAt]);
  if (failsAt !== undefined) expect(outcome.error).toBeInstanceOf(XmlError);
});

test("a breach is an XmlError with the location, unless an override lets it pass", () => {
  expect(play(new ContentHandlerProxy({}, { requireWellFormed: true }), TWO_ROOTS).error).toMatchObject({
    code: "not-well-formed",
    line: 2,
    column: 5,
  });
  const trace = new Trace();
  class Lenient extends ContentHandlerProxy {
    notifyNotWellFormed = jest.fn();
  }
  const proxy = new Lenient(trace, { requireWellFormed: true });
  play(proxy, TWO_ROOTS);
  expect([summary(trace), proxy.notifyNotWellFormed.mock.calls.length]).toEqual([
    "startDocument a a b b c endDocument",
    2,
  ]);
});

test("Saxon 6's way warns once and passes only the first element", () => {
  const trace = new Trace();
  play(new ContentHandlerProxy(trace, { notWellFormed: "warn" }), TWO_ROOTS);
  expect(summary(trace)).toBe("startDocument a a saxon:warning endDocument");
});

test("Saxon 6's way goes on if the handler answers continue", () => {
  const trace = new Trace();
  trace.processingInstruction = () => {
    throw new SAXException("continue");
  };
  play(new ContentHandlerProxy(trace, { notWellFormed: "warn" }), TWO_ROOTS);
  expect(summary(trace)).toBe("startDocument a a b b x c endDocument");
});

test("output properties take the short key, ignore others, and refuse other values", () => {
  const proxy = new ContentHandlerProxy();
  expect([
    proxy.isRequireWellFormed(),
    proxy.isUndeclareNamespaces(),
    proxy.getUnderlyingContentHandler(),
  ]).toEqual([false, false, null]);
  proxy.setOutputProperties({ "require-well-formed": "yes", indent: "maybe" });
  expect(proxy.isRequireWellFormed()).toBe(true);
  expect(errorOf(() => proxy.setOutputProperties({ "undeclare-prefixes": "true" })).code).toBe("bad-option");
});

test.each([
  [[start("a")], /open must come first/],
  [[["open"], ["open"]], /open already/],
  [[["open"], ["attribute", "", "", "k", "1"]], /between startElement and startContent/],
  [[["open"], start("a"), ["characters", "x"]], /needs its startContent/],
  [[["open"], ["startContent"]], /must follow a startElement/],
  [[["open"], ["endElement"]], /no element is open/],
  [[["open"], start("a"), ["startContent"], ["close"]], /<a> is still open/],
  [[["open"], ["close"], ["comment", "c"]], /is closed/],
  [
    [
      ["open"],
      start("a"),
      ["attribute", "", "", "k", "1"],
      ["attribute", "", "", "k", "2", "REJECT_DUPLICATES"],
    ],
    /k is given twice/,
  ],
])("the last call of %j is refused", (calls, message) => {
  const { failsAt, error } = play(new ContentHandlerProxy(new DefaultHandler()), calls);
  expect([failsAt, error.message]).toEqual([calls.length - 1, expect.stringMatching(message)]);
});

test("a proxy can be used again after a failed run", () => {
  const log = [];
  const proxy = new ContentHandlerProxy(spy(log, "endPrefixMapping", "endDocument"), {
    requireWellFormed: true,
  });
  errorOf(() => parse('<a xmlns:p="u">', proxy));
  parse("<b/>", proxy);
  expect(log).toEqual(["endDocument"]);
});

test("use without a handler says what to do", () => {
  expect(errorOf(() => parse("<a/>", new ContentHandlerProxy())).message).toMatch(
    /setUnderlyingContentHandler/,
  );
});

test("a SAXException becomes the cause of an XmlError, and any other passes unchanged", () => {
  const failing = (error) =>
    errorOf(() =>
      parse(
        "<a>\n<b/></a>",
        new ContentHandlerProxy({
          endElement: () => {
            throw error;
          },
        }),
        { systemId: "f.xml" },
      ),
    );
  const [sax, other] = [new SAXException("stop"), new TypeError("bug")];
  expect(failing(sax)).toMatchObject({ code: "sax-exception", message: "f.xml:2:1: stop", cause: sax });
  expect(failing(other)).toBe(other);
});

test("an override of handleSAXException can let the run go on", () => {
  const endDocument = jest.fn();
  const proxy = new ContentHandlerProxy({
    startElement() {
      throw new SAXException("odd");
    },
    endDocument,
  });
  proxy.handleSAXException = jest.fn();
  parse("<a/>", proxy);
  expect([proxy.handleSAXException.mock.calls[0][0].getMessage(), endDocument.mock.calls.length]).toEqual([
    "odd",
    1,
  ]);
});

test("it gives back its handler, configuration and system id, and uses no types", () => {
  const [handler, configuration] = [{}, new Configuration()];
  const proxy = new ContentHandlerProxy(handler);
  parse("<a/>", proxy, { configuration, systemId: "f.xml" });
  expect(proxy.getUnderlyingContentHandler()).toBe(handler);
  expect(proxy.getConfiguration()).toBe(configuration);
  expect([proxy.getSystemId(), proxy.getPublicId(), proxy.usesTypeAnnotations()]).toEqual([
    "f.xml",
    null,
    false,
  ]);
});

test("a SAXParseException takes a snapshot of a locator", () => {
  let exception;
  const handler = {
    setDocumentLocator: (locator) => (handler.locator = locator),
    startElement: () => (exception ??= new SAXParseException("odd", handler.locator)),
  };
  parse("\n<a>\n<b/></a>", new ContentHandlerProxy(handler), { systemId: "f.xml" });
  expect(exception).toMatchObject({
    message: "odd",
    publicId: null,
    systemId: "f.xml",
    lineNumber: 2,
    columnNumber: 1,
  });
});

test("the locator is live, comes first, and shows the trace listener's items", () => {
  const seen = [];
  let locator;
  const note = () =>
    seen.push(
      [
        locator.getSystemId(),
        locator.getLineNumber(),
        locator.columnNumber,
        locator.getPublicId(),
        ...locator.getContextItemStack(),
      ].join(),
    );
  const proxy = new ContentHandlerProxy({
    setDocumentLocator: (given) => (locator = given),
    startDocument: note,
    startElement: note,
    characters: note,
  });
  proxy.getTraceListener().startCurrentItem("order");
  proxy.getTraceListener().startCurrentItem("line");
  proxy.getTraceListener().endCurrentItem("line");
  parse('\n <a\nk="1">x</a>', proxy, { systemId: "f.xml" });
  expect(seen).toEqual(["f.xml,1,1,,order", "f.xml,2,2,,order", "f.xml,3,7,,order"]);
  expect(proxy.getLocationProvider().getLineNumber(proxy.getCurrentLocationId())).toBe(3);
});

test("a locator of one's own, and setEscaping, reach the handler", () => {
  const log = [];
  const proxy = new ContentHandlerProxy(spy(log, "setDocumentLocator", "processingInstruction"));
  proxy.setDocumentLocator({ toString: () => "mine" });
  play(proxy, [["open"], ["setEscaping", false]]);
  expect(log).toEqual([
    "setDocumentLocator mine",
    "processingInstruction javax.xml.transform.disable-output-escaping ",
  ]);
});

describe.each(PARSERS)("behind %s", (_, parser) => {
  test.each([1, Infinity])("each CDATA section has one pair of bounds, in chunks of %d", (size) => {
    let log = "";
    const proxy = new ContentHandlerProxy();
    proxy.setLexicalHandler({
      startCDATA: () => (log += "["),
      endCDATA: () => (log += "]"),
      comment: (text) => (log += text),
    });
    proxy.setUnderlyingContentHandler({
      characters: (text) => (log += text),
      comment: () => (log += "wrong handler"),
    });
    feed("<a>t<![CDATA[one]]><![CDATA[]]><![CDATA[two]]><!--c--></a>", proxy, { parser, size });
    expect(log).toBe("t[one][][two]c");
  });

  test("declarations reach the DTD, declaration and lexical handlers", () => {
    const log = [];
    const subset = `<!ELEMENT a ( b , ( c | d )* )+><!ATTLIST a e ( y | n ) "y" e CDATA "second" f NOTATION (n) #IMPLIED>
      <!ENTITY % p "x"><!ENTITY g SYSTEM "g.xml"><!NOTATION n PUBLIC "N"><!ENTITY u SYSTEM "u.png" NDATA n><!--c-->`;
    const methods = [
      "startDTD",
      "elementDecl",
      "attributeDecl",
      "internalEntityDecl",
      "externalEntityDecl",
      "notationDecl",
      "unparsedEntityDecl",
      "comment",
      "endDTD",
    ];
    feed(`<!DOCTYPE a PUBLIC "P" "a.dtd" [${subset}]><a/>`, new ContentHandlerProxy(spy(log, ...methods)), {
      parser,
    });
    expect(log).toEqual([
      "startDTD a P a.dtd",
      "elementDecl a (b,(c|d)*)+",
      "attributeDecl a e (y|n)  y",
      "attributeDecl a f NOTATION (n) #IMPLIED ",
      "internalEntityDecl %p x",
      "externalEntityDecl g  g.xml",
      "notationDecl n N ",
      "unparsedEntityDecl u  u.png n",
      "comment c 0 1",
      "endDTD",
    ]);
  });

  test.each([
    [
      '<!DOCTYPE a [<!--in--><!ELEMENT a ANY>]><!--c--><a k="1"\n  j="&lt;">t<![CDATA[<x>]]>\n<?p d?><b/>u&amp;v</a>',
      {},
    ],
    [
      '<p:a xmlns:p="urn:1" xmlns="urn:2" p:k="1" xml:lang="fi"><b xmlns=""/><c/></p:a>',
      { namespacePrefixes: true, xmlnsUris: true },
    ],
  ])("xmldom's handler builds the tree that its own parser does for %s", (xml, options) => {
    const shape = (node) => [
      ...[node.nodeName, node.namespaceURI || null, node.nodeValue, node.lineNumber],
      Array.from(node.attributes ?? [], shape),
      Array.from(node.childNodes ?? [], shape),
    ];
    const handler = new __DOMHandler({});
    feed(xml, new ContentHandlerProxy(handler, options), { parser });
    const own = new DOMParser().parseFromString(xml, "text/xml");
    expect(Array.from(handler.doc.childNodes, shape)).toEqual(Array.from(own.childNodes, shape));
    expect(new XMLSerializer().serializeToString(handler.doc)).toBe(
      new XMLSerializer().serializeToString(own),
    );
  });
});

test("a handler for the sax package gets a warning, unless it has SAX2's methods too", () => {
  const warnings = [];
  for (const handler of [{ onopentag() {} }, { onopentag() {}, startElement() {} }, {}]) {
    parse("<a/>", new ContentHandlerProxy(handler), { onWarning: ({ reason }) => warnings.push(reason) });
  }
  expect(warnings).toEqual([expect.stringContaining("SaxJsProxy")]);
});
