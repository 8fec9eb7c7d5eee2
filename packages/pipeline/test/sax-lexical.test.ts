import {
  chain,
  ContentHandlerProxy,
  Locator2Impl,
  parse,
  ProxyReceiver,
  SAXException,
  stripComments,
  update,
  XMLFilterImpl,
  XMLReader,
} from "xmlpipe";
import { cut, errorOf, PARSERS } from "../../../test/support";

const EVENTS = [
  "startDTD",
  "endDTD",
  "startEntity",
  "endEntity",
  "comment",
  "elementDecl",
  "attributeDecl",
  "internalEntityDecl",
  "externalEntityDecl",
  "skippedEntity",
  "startElement",
  "endElement",
  "characters",
];

/** A handler that notes each call with its main argument, and with `describe` of the locator. */
function noting(describe = () => "") {
  const calls = [];
  let locator;
  const note =
    (event) =>
    (...args) =>
      void calls.push(`${event} ${args[event.endsWith("Element") ? 2 : 0] ?? ""}`.trim() + describe(locator));
  const handler = Object.fromEntries(EVENTS.map((event) => [event, note(event)]));
  return { calls, handler: { ...handler, setDocumentLocator: (given) => (locator = given) } };
}

function readerFor(handler, resolver, options = {}) {
  const reader = new XMLReader(options);
  reader.setContentHandler(handler);
  for (const name of ["lexical-handler", "declaration-handler"]) reader.setProperty(name, handler);
  for (const kind of ["general", "parameter"]) reader.setFeature(`external-${kind}-entities`, true);
  reader.setEntityResolver(resolver);
  return reader;
}

test.each(PARSERS)("on %s, the content of each entity comes between its bounds", (_, parser) => {
  const { calls, handler } = noting();
  const dtd = '<!DOCTYPE a [<!ENTITY no ""><!ENTITY x SYSTEM "x"><!ENTITY e "<b>&x;</b>">]>';
  readerFor(handler, { resolveEntity: () => "X" }, { parser }).parse(`${dtd}<a k="&no;">&e;&no;&lt;</a>`);
  expect(calls.slice(calls.indexOf("endDTD") + 1)).toEqual([
    "startElement a",
    "startEntity e",
    "startElement b",
    "startEntity x",
    "characters X",
    "endEntity x",
    "endElement b",
    "endEntity e",
    "startEntity no",
    "endEntity no",
    "characters <",
    "endElement a",
  ]);
});

describe("a DTD", () => {
  const XML = `<!DOCTYPE a SYSTEM "a.dtd" [
<!ENTITY % in "<!ELEMENT b ANY>"><!ENTITY % out SYSTEM "out.ent">
 %in;
  %out;<!--c-->
]><a/>`;
  const FILES = {
    "out.ent": "\n<!ELEMENT c ANY>",
    "a.dtd": '<!ENTITY % any "ANY">\n<!ELEMENT a %any;>\n<!ATTLIST a k CDATA "">',
  };
  const place = (locator) =>
    ` ${locator.getSystemId() ?? ""}:${locator.getLineNumber()}:${locator.getColumnNumber()}`;
  // The calls and their order are those of Xerces.
  const CALLS = [
    "startDTD a :1:1",
    "internalEntityDecl %in :2:1",
    "externalEntityDecl %out :2:34",
    "startEntity %in :3:2",
    "elementDecl b :3:2",
    "endEntity %in :3:2",
    "resolve out.ent",
    "startEntity %out :4:3",
    "elementDecl c out.ent:2:1",
    "endEntity %out :4:3",
    "comment c :4:8",
    "resolve a.dtd",
    "startEntity [dtd] :1:1",
    "internalEntityDecl %any a.dtd:1:1",
    "elementDecl a a.dtd:2:1",
    "attributeDecl a a.dtd:3:1",
    "endEntity [dtd] :1:1",
    "endDTD :1:1",
    "startElement a :5:3",
    "endElement a :5:3",
  ];

  test.each([
    ...PARSERS.map(([name, parser]) => [name, { parser }, false]),
    ["recover", { recover: true }, false],
    ["validation", {}, true],
  ])("comes as it is read, each item with its place, with %s", (_, options, validation) => {
    const { calls, handler } = noting(place);
    const resolveEntity = (_, systemId) => (calls.push(`resolve ${systemId}`), FILES[systemId]);
    const reader = readerFor(handler, { resolveEntity }, options);
    reader.setFeature("validation", validation);
    reader.parse(XML);
    expect(calls).toEqual(CALLS);
  });

  test("gives the same calls behind a stage that holds it", () => {
    const { calls, handler } = noting(place);
    const resolveEntity = ({ systemId }) => FILES[systemId];
    parse(XML, chain([update("a", () => {})], new ContentHandlerProxy(handler)), { resolveEntity });
    expect(calls).toEqual(CALLS.filter((call) => !call.startsWith("resolve")));
  });

  test("has no bounds without the feature for them", () => {
    const { calls, handler } = noting();
    const reader = readerFor(handler, { resolveEntity: (_, systemId) => FILES[systemId] });
    reader.setFeature("lexical-handler/parameter-entities", false);
    reader.parse(XML);
    expect(calls.filter((call) => /^(start|end)Entity|^elementDecl/.test(call))).toEqual([
      "elementDecl b",
      "elementDecl c",
      "elementDecl a",
    ]);
  });

  test("can be refused from startDTD before anything is fetched", () => {
    const [refusal, resolveEntity] = [new SAXException("no DOCTYPE"), jest.fn()];
    const handler = {
      startDTD() {
        throw refusal;
      },
    };
    expect(errorOf(() => readerFor(handler, { resolveEntity }).parse(XML))).toBe(refusal);
    const head = chain([stripComments()], new ContentHandlerProxy(handler));
    expect(errorOf(() => parse(XML, head, { resolveEntity })).cause).toBe(refusal);
    expect(resolveEntity).not.toHaveBeenCalled();
  });

  test("does not get past a filter or a subclass that drops it", () => {
    const { calls, handler } = noting();
    const dropping = (Base) =>
      class extends Base {
        documentType() {}
      };
    parse(XML, new (dropping(ProxyReceiver))(new ContentHandlerProxy(handler)));
    parse(XML, new (dropping(ContentHandlerProxy))(handler));
    expect(calls).toEqual(["startElement a", "endElement a", "startElement a", "endElement a"]);
  });

  test("tells nothing of what a repair takes back", () => {
    const { calls, handler } = noting();
    const xml = '<!DOCTYPE a [<!ENTITY % p "<!ELEMENT b ANY><!BAD>">%p;<!ELEMENT a ANY>]><a/>';
    readerFor(handler, null, { recover: true, onWarning() {} }).parse(xml);
    expect(calls.slice(0, -2)).toEqual(["startDTD a", "internalEntityDecl %p", "elementDecl a", "endDTD"]);
  });

  test("of each document is reported once", () => {
    const { calls, handler } = noting();
    readerFor(handler, null, { multipleDocuments: true }).parse("<!DOCTYPE a []><a/><!DOCTYPE b><b/>");
    expect(calls.filter((call) => call.includes("DTD"))).toEqual([
      "startDTD a",
      "endDTD",
      "startDTD b",
      "endDTD",
    ]);
  });
});

test("a declaration that is listed as an attribute keeps what the DTD says of it, behind any stage", () => {
  const xml = `<!DOCTYPE a [<!ATTLIST a xmlns NMTOKEN #FIXED "u" xmlns:p CDATA #IMPLIED>]><a xmlns:p="v" xmlns:q="w"/>`;
  const seen = [];
  const handler = {
    startElement: (_uri, _local, _name, list) =>
      seen.push(
        [...list].map(({ qName, type, specified, declared }) => [qName, type, specified, declared]).sort(),
      ),
  };
  const reader = readerFor(handler, null);
  reader.setFeature("namespace-prefixes", true);
  reader.parse(xml);
  parse(xml, chain([update("a", () => {})], new ContentHandlerProxy(handler, { namespacePrefixes: true })));
  const expected = [
    ["xmlns", "NMTOKEN", false, true],
    ["xmlns:p", "CDATA", true, true],
    ["xmlns:q", "CDATA", true, false],
  ];
  expect(seen).toEqual([expected, expected]);
});

describe("the locator", () => {
  function copies(input, resolver = null) {
    const all = [];
    let live;
    const copy = () => void all.push(new Locator2Impl(live));
    const handler = {
      setDocumentLocator: (given) => (live = given),
      startDocument: copy,
      startElement: copy,
    };
    readerFor(handler, resolver).parse(input);
    return all;
  }
  const reading = (locator) => [locator.getXMLVersion(), locator.getEncoding()];

  test("is at the start in startDocument, where the version is not known yet", () => {
    const [start] = copies("\n<a/>");
    expect([start.getLineNumber(), start.getColumnNumber(), ...reading(start)]).toEqual([1, 1, null, null]);
  });

  test.each([
    [Buffer.from("<a/>"), "1.0", "UTF-8"],
    [Buffer.from("\uFEFF<a/>", "utf16le"), "1.0", "UTF-16LE"],
    [Buffer.from('<?xml version="1.1" encoding="Latin1"?><a/>'), "1.1", "Latin1"],
    [
      { content: Buffer.from('<?xml version="1.0" encoding="UTF-8"?><a/>'), encoding: "cp1252" },
      "1.0",
      "cp1252",
    ],
    ['<?xml version="1.0" encoding="UTF-8"?><a/>', "1.0", null],
  ])("tells the version and the encoding (%#)", (input, ...expected) => {
    expect(reading(copies(input)[1])).toEqual(expected);
  });

  test("tells an external entity's own encoding", () => {
    const resolveEntity = () => Buffer.from('<?xml encoding="ISO-8859-1"?><b/>');
    const all = copies(Buffer.from('<!DOCTYPE a [<!ENTITY x SYSTEM "x">]><a>&x;<c/></a>'), { resolveEntity });
    expect(all.slice(1).map((locator) => locator.getEncoding())).toEqual(["UTF-8", "ISO-8859-1", "UTF-8"]);
  });

  test("has a copy that can be set", () => {
    const locator = new Locator2Impl();
    locator.setXMLVersion("1.1");
    locator.setEncoding("UTF-8");
    expect(reading(locator)).toEqual(["1.1", "UTF-8"]);
  });
});

test("getCause gives the wrapped exception", () => {
  const cause = new Error("inner");
  expect([new SAXException("outer", cause).getCause(), new SAXException("alone").getCause()]).toEqual([
    cause,
    null,
  ]);
});

test.each([{ systemId: "local/a.dtd" }, "local/a.dtd"])(
  "a resolver that gives %p is told what to give",
  (answer) => {
    const reader = readerFor({}, { resolveEntity: () => answer });
    expect(errorOf(() => reader.parse('<!DOCTYPE a SYSTEM "a.dtd"><a/>')).message).toContain(
      "{ content, systemId }",
    );
  },
);

describe("an EntityResolver2", () => {
  const DOCUMENT = { content: '<!DOCTYPE a PUBLIC "P" "d/a.dtd"><a>&x;</a>', systemId: "docs/a.xml" };
  function extended() {
    const asked = [];
    const resolveEntity = (name, publicId, baseURI, systemId) => {
      asked.push([name, publicId, baseURI, systemId]);
      return systemId.endsWith("a.dtd") ? '<!ENTITY % p SYSTEM "p.ent">%p;<!ENTITY x SYSTEM "../x.xml">' : "";
    };
    return { asked, resolveEntity };
  }

  test.each([false, true])("gets names, bases and ids as written; behind a filter: %p", (filtered) => {
    const resolver = extended();
    const reader = filtered ? new XMLFilterImpl(readerFor({}, null)) : readerFor({}, null);
    reader.setEntityResolver(resolver);
    reader.parse(DOCUMENT);
    expect(resolver.asked).toEqual([
      ["[dtd]", "P", "docs/a.xml", "d/a.dtd"],
      ["%p", null, "docs/d/a.dtd", "p.ent"],
      ["x", null, "docs/d/a.dtd", "../x.xml"],
    ]);
  });

  test("gets only what a plain one does when the feature is off", () => {
    const resolver = { ...extended(), getExternalSubset: jest.fn() };
    const reader = readerFor({}, resolver);
    reader.setFeature("use-entity-resolver2", false);
    reader.parse(DOCUMENT);
    reader.parse("<a/>");
    expect([resolver.asked[0], resolver.getExternalSubset.mock.calls]).toEqual([
      ["", "P", null, "docs/d/a.dtd"],
      [],
    ]);
  });

  const SUBSET = {
    content: '<!ENTITY e "outer"><!ATTLIST root d CDATA "D">',
    systemId: "s.dtd",
    publicId: "S",
  };

  describe.each(PARSERS)("on %s", (_, parser) => {
    test.each([
      ["", "outer"],
      ["<!DOCTYPE root>", "outer"],
      ['<!DOCTYPE root [<!ENTITY e "inner">]>', "inner"],
    ])("supplies the external subset after %p", async (doctype, value) => {
      const seen = [];
      const handler = {
        startDTD: (...ids) => seen.push(ids),
        startElement: (_uri, _local, _name, list) => seen.push([...list].map(({ value }) => value)),
      };
      const getExternalSubset = jest.fn(() => SUBSET);
      const content = cut(`${doctype}<root k="&e;"><root/></root>`, 1);
      await readerFor(handler, { getExternalSubset }, { parser }).parseStream({ content, systemId: "a.xml" });
      expect(seen).toEqual([["root", "S", "s.dtd"], [value, "D"], ["D"]]);
      expect(getExternalSubset.mock.calls).toEqual([["root", "a.xml"]]);
    });
  });

  test("is asked for a subset once for each document, and only if one would be read", () => {
    const getExternalSubset = jest.fn(() => null);
    const reader = readerFor({}, { getExternalSubset }, { multipleDocuments: true });
    reader.parse('<a/><a/><a/><!DOCTYPE b SYSTEM "b"><b/>');
    reader.setFeature("external-parameter-entities", false);
    reader.parse("<c/>");
    expect(getExternalSubset.mock.calls.map(([name]) => name)).toEqual(["a", "a", "a"]);
  });

  test("can supply the DTD to validate by", () => {
    const error = jest.fn();
    const reader = readerFor({}, { getExternalSubset: () => "<!ELEMENT a EMPTY>" });
    reader.setFeature("validation", true);
    reader.setErrorHandler({ error });
    reader.parse("<a/>");
    expect(error).not.toHaveBeenCalled();
    reader.parse("<a>x</a>");
    expect(error).toHaveBeenCalledTimes(1);
  });
});

test("locators and exceptions have the public id of the document or entity", () => {
  const { calls, handler } = noting((locator) => ` ${locator.getPublicId()}`);
  const content = '<!DOCTYPE a [<!ENTITY x PUBLIC "X" "x"><!ENTITY y SYSTEM "y">]><a>&x;<c/>&y;</a>';
  const resolveEntity = (publicId) => (publicId === "X" ? "<b/>" : { content: "<d/>&", publicId: "Y" });
  const error = errorOf(() => readerFor(handler, { resolveEntity }).parse({ content, publicId: "A" }));
  expect(calls.filter((call) => call.startsWith("startElement"))).toEqual(
    ["a A", "b X", "c A", "d Y"].map((rest) => `startElement ${rest}`),
  );
  expect(error.getPublicId()).toBe("Y");
});

test("a filter that knows nothing of entities may hold a start tag open across their bounds", () => {
  class Late extends ProxyReceiver {
    startContent() {}
    characters(text, locationId, properties) {
      super.startContent();
      super.characters(text, locationId, properties);
    }
  }
  const { calls, handler } = noting();
  parse("<a>&e;</a>", new Late(new ContentHandlerProxy(handler)), { entities: { e: "E" } });
  expect(calls).toEqual(["startElement a", "characters E", "endElement a"]);
});
