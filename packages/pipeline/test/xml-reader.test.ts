import {
  Attributes2Impl,
  DefaultHandler,
  parse,
  BaseReceiver,
  SAXException,
  SAXNotRecognizedException,
  SAXNotSupportedException,
  SAXParseException,
  XMLFilterImpl,
  XMLReader,
} from "xmlpipe";
import { cut, errorOf, PARSERS, Trace, traceOf } from "../../../test/support";

const FEATURE = "http://xml.org/sax/features/";
const XML = '<p:a xmlns:p="urn:1" p:k="1">t<!--c--></p:a>';

describe.each(PARSERS)("on %s", (_, parser) => {
  function reading(features = {}, reader = new XMLReader({ parser })) {
    const trace = new Trace(false);
    reader.setContentHandler(trace);
    for (const [name, value] of Object.entries(features)) reader.setFeature(FEATURE + name, value);
    return { reader, trace };
  }

  test("it reads from memory and from a stream, with comments only for a lexical handler", async () => {
    const [reader, whole, streamed] = [new XMLReader({ parser }), new Trace(), new Trace()];
    reader.setContentHandler(whole);
    reader.parse(XML);
    reader.setContentHandler(streamed);
    reader.setProperty("http://xml.org/sax/properties/lexical-handler", streamed);
    await reader.parseStream({ content: cut(XML, 2) });
    expect([whole.events, streamed.events]).toEqual([
      traceOf(XML).filter(([kind]) => kind !== "comment"),
      traceOf(XML),
    ]);
  });

  test.each([
    [{ "namespace-prefixes": true }, ["urn:1,a,p:a", "urn:1,k,p:k,CDATA,1", ",,xmlns:p,CDATA,urn:1"]],
    [
      { "namespace-prefixes": true, "xmlns-uris": true },
      ["urn:1,a,p:a", "urn:1,k,p:k,CDATA,1", "http://www.w3.org/2000/xmlns/,p,xmlns:p,CDATA,urn:1"],
    ],
    [{ namespaces: false }, [",,p:a", ",,p:k,CDATA,1", ",,xmlns:p,CDATA,urn:1"]],
  ])("with %p, names and declarations are as SAX says", (features, expected) => {
    const { reader, trace } = reading(features);
    reader.parse(XML);
    const start = trace.events.find(([kind]) => kind === "startElement");
    expect([start.slice(1, 4), ...start[4]].map(String)).toEqual(expected);
  });

  test.each([
    [{}, [], "skippedEntity,g skippedEntity,d"],
    [{ "external-general-entities": true }, ["dir/g.xml"], "characters,G skippedEntity,d"],
    [{ "external-parameter-entities": true }, ["dir/a.dtd"], "skippedEntity,g characters,D"],
  ])("with %p, the resolver is asked for %p", (features, asked, content) => {
    const { reader, trace } = reading(features);
    const resolveEntity = jest.fn((_publicId, systemId) =>
      systemId.endsWith("dtd") ? '<!ENTITY d "D">' : "G",
    );
    reader.setEntityResolver({ resolveEntity });
    reader.parse({
      content: '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY g SYSTEM "g.xml">]><a>&g;&d;</a>',
      systemId: "dir/a.xml",
    });
    expect([
      resolveEntity.mock.calls.map(([, systemId]) => systemId),
      trace.events.slice(2, -2).join(" "),
    ]).toEqual([asked, content]);
  });

  test("a fault goes to the error handler, and is thrown all the same", () => {
    const { reader } = reading();
    const fatalError = jest.fn();
    reader.setErrorHandler({ fatalError });
    const error = errorOf(() => reader.parse({ content: "<a>\n</b>", systemId: "f.xml" }));
    expect(error).toBeInstanceOf(SAXParseException);
    expect([
      error.getSystemId(),
      error.getLineNumber(),
      error.getColumnNumber(),
      error.getException().code,
    ]).toEqual(["f.xml", 2, 1, "mismatched-tag"]);
    expect(fatalError.mock.calls).toEqual([[error]]);
  });

  test("a handler's own exception comes back as it is, even an XmlError", () => {
    const { reader, trace } = reading();
    for (const error of [new SAXException("stop"), errorOf(() => parse("<", new BaseReceiver()))]) {
      trace.characters = () => {
        throw error;
      };
      expect(errorOf(() => reader.parse(XML))).toBe(error);
    }
  });

  test("a handler may be swapped during a parse, but not a feature", () => {
    const [reader, characters] = [new XMLReader({ parser }), jest.fn()];
    reader.setContentHandler({
      startElement() {
        expect(() => reader.setFeature(`${FEATURE}namespaces`, false)).toThrow(SAXNotSupportedException);
        reader.setContentHandler({ characters });
      },
    });
    reader.parse(XML);
    expect(characters).toHaveBeenCalledWith("t", 0, 1);
  });

  test("filters chain, and pass on what they do not override", () => {
    class Marker extends XMLFilterImpl {
      startElement(uri, localName, qName, attributes) {
        const copy = new Attributes2Impl(attributes);
        copy.setValue(0, `${copy.getValue(0)}!`);
        super.startElement(uri, localName, qName, copy);
      }
    }
    const { reader, trace } = reading(
      { "external-general-entities": true },
      new Marker(new Marker(new XMLReader({ parser }))),
    );
    const notationDecl = jest.fn();
    reader.setDTDHandler({ notationDecl });
    reader.setEntityResolver({ resolveEntity: () => "<?p d?>" });
    reader.parse('<!DOCTYPE a [<!NOTATION n SYSTEM "n"><!ENTITY g SYSTEM "g">]><a k="1">&g;</a>');
    expect(trace.events.slice(1, 3).join(" ")).toBe(
      "startElement,,a,a,,k,k,CDATA,1!! processingInstruction,p,d",
    );
    expect(notationDecl).toHaveBeenCalledWith("n", null, "n");
    reader.setErrorHandler(new DefaultHandler());
    expect(() => reader.parse("<")).toThrow(SAXParseException);
  });
});

test("features have SAX's defaults, and unknown or fixed ones are refused", () => {
  const reader = new XMLReader();
  const names = [
    "namespaces",
    "use-attributes2",
    "namespace-prefixes",
    "xmlns-uris",
    "external-general-entities",
    "external-parameter-entities",
  ];
  expect(names.map((name) => reader.getFeature(FEATURE + name))).toEqual([
    true,
    true,
    false,
    false,
    false,
    false,
  ]);
  reader.setFeature(`${FEATURE}use-locator2`, false);
  for (const call of [
    () => reader.setFeature(`${FEATURE}use-attributes2`, false),
    () => reader.setProperty("lexical-handler", "text"),
  ])
    expect(call).toThrow(SAXNotSupportedException);
  for (const call of [
    () => reader.getFeature("urn:x"),
    () => reader.setProperty("urn:x", {}),
    () => new XMLFilterImpl().getFeature("namespaces"),
  ])
    expect(call).toThrow(SAXNotRecognizedException);
});

describe("the lines that harden a Java reader", () => {
  const XERCES = "http://apache.org/xml/features/";
  const JAXP = "http://javax.xml.XMLConstants/";
  const EXTERNAL = '<!DOCTYPE a SYSTEM "a.dtd" [<!ENTITY % p SYSTEM "urn:p">%p;]><a/>';

  /** The system ids that the resolver is asked for. */
  function asked(features, properties = {}) {
    const [reader, ids] = [new XMLFilterImpl(new XMLReader()), []];
    for (const [name, value] of Object.entries(features)) reader.setFeature(name, value);
    for (const [name, value] of Object.entries(properties)) reader.setProperty(name, value);
    reader.setEntityResolver({ resolveEntity: (_, systemId) => (ids.push(systemId), "") });
    reader.parse(EXTERNAL);
    return ids;
  }
  const parameters = { "external-parameter-entities": true };

  test("are all accepted, and read back", () => {
    const reader = new XMLReader();
    for (const [name, value] of [
      [`${XERCES}disallow-doctype-decl`, true],
      [`${XERCES}nonvalidating/load-external-dtd`, false],
      [`${XERCES}xinclude`, false],
      [`${JAXP}feature/secure-processing`, true],
    ]) {
      reader.setFeature(name, value);
      expect(reader.getFeature(name)).toBe(value);
    }
    for (const what of ["DTD", "Schema", "Stylesheet"]) {
      reader.setProperty(`${JAXP}property/accessExternal${what}`, "");
      expect(reader.getProperty(`accessExternal${what}`)).toBe("");
    }
    expect(() => reader.setFeature(`${XERCES}xinclude`, true)).toThrow(SAXNotSupportedException);
  });

  test("disallow-doctype-decl makes a DOCTYPE a fatal error that names it", () => {
    expect(errorOf(() => asked({ [`${XERCES}disallow-doctype-decl`]: true }))).toMatchObject({
      name: "SAXParseException",
      message: expect.stringContaining("disallow-doctype-decl"),
    });
    expect(new XMLReader({ allowDoctype: false }).getFeature("disallow-doctype-decl")).toBe(true);
  });

  test("load-external-dtd follows external-parameter-entities until it is set", () => {
    const load = `${XERCES}nonvalidating/load-external-dtd`;
    expect([
      asked({}),
      asked(parameters),
      asked({ [load]: false, ...parameters }),
      asked({ [load]: true }),
    ]).toEqual([[], ["urn:p", "a.dtd"], ["urn:p"], ["a.dtd"]]);
  });

  test("accessExternalDTD refuses the protocols that it does not list", () => {
    expect(asked({}, { accessExternalDTD: "" })).toEqual([]);
    expect(asked(parameters, { accessExternalDTD: "File, urn" })).toEqual(["urn:p", "a.dtd"]);
    for (const accessExternalDTD of ["", "file", "urn"]) {
      expect(errorOf(() => asked(parameters, { accessExternalDTD })).cause.code).toBe("entity-refused");
    }
  });

  test("secure-processing stands for the default limits", () => {
    const [reader, deep] = [new XMLReader(), "<a>".repeat(10_001) + "</a>".repeat(10_001)];
    expect(errorOf(() => reader.parse(deep)).cause.code).toBe("limit-exceeded");
    reader.setFeature("secure-processing", false);
    expect(() => reader.parse(deep)).not.toThrow();
  });
});

test("is-standalone and document-xml-version can be read during a parse", () => {
  const [reader, seen] = [new XMLReader(), []];
  const read = () => [
    reader.getFeature(`${FEATURE}is-standalone`),
    reader.getProperty("document-xml-version"),
  ];
  reader.setContentHandler({ startElement: () => seen.push(read()) });
  reader.parse('<?xml version="1.1" standalone="yes"?><a/>');
  reader.parse("<a/>");
  expect(seen).toEqual([
    [true, "1.1"],
    [false, "1.0"],
  ]);
  expect(read).toThrow(SAXNotSupportedException);
  expect(() => reader.setFeature("is-standalone", true)).toThrow(SAXNotSupportedException);
});

test("a resolver may return an InputSource, with its encoding and its own base", () => {
  const [reader, trace] = [new XMLReader(), new Trace()];
  const files = {
    "a.dtd": { content: '<!ENTITY e SYSTEM "e.xml">', systemId: "moved/a.dtd" },
    "moved/e.xml": { content: Uint8Array.of(0x80), encoding: "windows-1252" },
  };
  for (const kind of ["general", "parameter"]) reader.setFeature(`external-${kind}-entities`, true);
  reader.setEntityResolver({ resolveEntity: (_, systemId) => files[systemId] });
  reader.setContentHandler(trace);
  reader.parse('<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>');
  expect(trace.events).toContainEqual(["characters", "€"]);
});

describe("an entity that was not read", () => {
  function warnings(xml, handler, reader = new XMLReader()) {
    const heard = [];
    reader.setContentHandler(handler);
    reader.setErrorHandler({ warning: (exception) => heard.push(exception.message) });
    reader.parse(`<!DOCTYPE a SYSTEM "a.dtd">${xml}`);
    return heard;
  }
  const naming = [expect.stringMatching(/&uuml;.*external-parameter-entities.*EntityResolver/)];

  test("is a warning in a value, which names the feature", () => {
    expect(warnings('<a by="M&uuml;ller"/>', new Trace())).toEqual(naming);
  });

  test("is a warning in content, unless the handler hears of it", () => {
    for (const handler of [{}, new DefaultHandler()]) {
      expect(warnings("<a>&uuml;</a>", handler, new XMLFilterImpl(new XMLReader()))).toEqual(naming);
    }
    expect(warnings("<a>&uuml;</a>", new Trace())).toEqual([]);
  });

  test("is told to the console if no handler listens, behind a filter too", () => {
    const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
    new XMLFilterImpl(new XMLReader()).parse('<!DOCTYPE a SYSTEM "a.dtd"><a by="&uuml;"/>');
    expect(warn.mock.calls).toEqual([naming]);
    warn.mockRestore();
  });
});

test.each([
  ["validation/schema", false],
  ["validation/schema-full-checking", false],
  ["validation/dynamic", false],
  ["continue-after-fatal-error", false],
  ["nonvalidating/load-dtd-grammar", false],
])("Xerces' feature %s can be set to %s", (name, value) => {
  const reader = new XMLReader();
  reader.setFeature(`http://apache.org/xml/features/${name}`, value);
  expect(reader.getFeature(`http://apache.org/xml/features/${name}`)).toBe(value);
});

test("with resolve-dtd-uris, a system id is resolved against the file that declares it", () => {
  const [reader, ids] = [new XMLReader(), []];
  const note = (_name, _publicId, systemId) => ids.push(systemId);
  reader.setFeature("resolve-dtd-uris", true);
  reader.setFeature("external-parameter-entities", true);
  reader.setEntityResolver({ resolveEntity: () => '<!ENTITY e SYSTEM "e.xml">' });
  reader.setDTDHandler({ notationDecl: note, unparsedEntityDecl: note });
  reader.setProperty("declaration-handler", { externalEntityDecl: note });
  const subset = '<!NOTATION n PUBLIC "p"><!ENTITY u SYSTEM "../u.png" NDATA n>';
  reader.parse({ content: `<!DOCTYPE a SYSTEM "dtd/a.dtd" [${subset}]><a/>`, systemId: "file:///x/y/a.xml" });
  expect(ids).toEqual([null, "file:///x/u.png", "file:///x/y/dtd/e.xml"]);
});
