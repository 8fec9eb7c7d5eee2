import * as xmlpipe from "xmlpipe";
import { errorOf, Log, Trace } from "./support";

const { BaseReceiver, ContentHandlerProxy, parse, XmlSerializer, XmlWriter } = xmlpipe;

// The two differ in their names' codes, and the first stops at every kind of place when it is cut short.
const FIRST =
  '<?xml version="1.1"?><!DOCTYPE x [<!ATTLIST b d CDATA "1">]><x xmlns="urn:old" xmlns:p="urn:old" xml:space="preserve">old<b p:k="1"> <c/>old<![CDATA[old]]> </b></x>';
const SECOND = '<a> <b k="2"><c>new</c> <p:d xmlns:p="urn:new"/></b><x/></a>';

const intoLog = (stage) => (heard) => stage(Object.assign(new Log(), { events: heard }));
/** A handler that has every method, and notes each call. */
const listener = (heard) =>
  new Proxy(
    {},
    {
      get:
        (_, name) =>
        (...args) =>
          heard.push([name, describeArguments(name, args)]),
    },
  );
const describeArguments = (name, args) =>
  name === "setDocumentLocator"
    ? ""
    : JSON.stringify(args.map((it) => (it?.getLength ? [...it] : it))) + args[0]?.ns?.p;
const serializer = (options) => (heard) =>
  new XmlSerializer((chunk) => heard.push(String(Buffer.from(chunk))), options);

const RECEIVERS = {
  ContentHandlerProxy: (heard) => new ContentHandlerProxy(listener(heard), { requireWellFormed: true }),
  DocumentHandlerProxy: (heard) => new xmlpipe.DocumentHandlerProxy(listener(heard)),
  TypedContentHandler: (heard) => new xmlpipe.TypedContentHandler(listener(heard)),
  SaxJsProxy: (heard) => new xmlpipe.SaxJsProxy(listener(heard), { xmlns: true }),
  SaxesProxy: (heard) => new xmlpipe.SaxesProxy(listener(heard), { xmlns: true }),
  ReceivingContentHandler: intoLog(
    (log) => new ContentHandlerProxy(new xmlpipe.ReceivingContentHandler(log)),
  ),
  XmlSerializer: serializer({}),
  "XmlSerializer, indenting": serializer({ indent: true }),
  "XmlSerializer, canonical": serializer({ method: "c14n" }),
  "XmlSerializer, text": serializer({ method: "text" }),
  "a predicate on content": (heard) =>
    xmlpipe.collectRecords("*[c='new']", (record) => heard.push(record.toXml())),
  collectRecords: (heard) => xmlpipe.collectRecords("b", (record) => heard.push(record.toXml())),
  ...Object.fromEntries(
    Object.entries({
      checkEvents: [],
      joinText: [],
      stripComments: [],
      stripDoctype: [],
      stripInstructions: [],
      stripWhitespace: [],
      repairNamespaces: [],
      reduceNamespaces: [],
      removeNamespaces: [],
      moveNamespace: ["urn:new", "urn:newer"],
      renameElements: [{ b: "e" }],
      renameAttributes: [{ k: "j" }],
      editStartTags: [(tag) => tag.setAttribute("n", "1")],
      tee: [new BaseReceiver()],
      drop: ["b/c | x"],
      keep: ["b"],
      unwrap: ["b"],
      split: ["b", 2],
      insert: ["b", [xmlpipe.xml`<n/>`], { at: "after" }],
      sortBy: ["*", "name()"],
      unique: ["*", "name()"],
      update: ["b", () => {}],
      edit: ["b", () => {}],
    }).map(([name, args]) => [name, intoLog(xmlpipe[name](...args))]),
  ),
};

test.each(Object.keys(RECEIVERS))(
  "%s treats the next document as a new one would, wherever the last stopped",
  (name) => {
    const expected = [];
    const quiet = { onWarning() {} };
    parse(SECOND, RECEIVERS[name](expected), quiet);
    expect(expected).not.toEqual([]);
    for (let end = 0; end <= FIRST.length; end++) {
      const heard = [];
      const receiver = RECEIVERS[name](heard);
      const parser = xmlpipe.createParser(receiver, quiet);
      parser.write(FIRST.slice(0, end));
      if (end === FIRST.length) parser.end();
      else errorOf(() => parser.end());
      heard.length = 0;
      parse(SECOND, receiver, quiet);
      expect([end, heard]).toEqual([end, expected]);
    }
  },
);

test.each(["startPrefixMapping", "startElement", "characters", "startCDATA", "endElement", "startDTD"])(
  "a chain of SAX bridges and stages is as new after the last handler threw in %s",
  (method) => {
    const last = new ContentHandlerProxy({
      [method]() {
        throw new Error("mine");
      },
    });
    const stages = [xmlpipe.checkEvents(), xmlpipe.repairNamespaces(), xmlpipe.drop("none")];
    const head = new ContentHandlerProxy(new xmlpipe.ReceivingContentHandler(xmlpipe.chain(stages, last)));
    expect(errorOf(() => parse(FIRST, head)).message).toBe("mine");
    const [reused, fresh] = [new Trace(), new Trace()];
    last.setUnderlyingContentHandler(reused);
    parse(SECOND, head);
    parse(SECOND, new ContentHandlerProxy(fresh));
    expect(reused.events).toEqual(fresh.events);
  },
);

test("a Recorder keeps only the document after a failed one", () => {
  const [recorder, log] = [new xmlpipe.Recorder(), new Log()];
  errorOf(() => parse("<x>old", recorder));
  parse("<a/>", recorder);
  recorder.replay(log);
  expect(log.events).toEqual(["<a", "end", "close"]);
});

test("a handler that lifts requireWellFormed does so for one document", () => {
  const processingInstruction = jest.fn(() => {
    throw new Error("continue");
  });
  const proxy = new ContentHandlerProxy({ processingInstruction }, { notWellFormed: "warn" });
  for (let i = 0; i < 2; i++) parse("<a/><a/>", proxy, { fragment: true });
  expect(processingInstruction).toHaveBeenCalledTimes(2);
});

test("a writer whose start tag failed cannot be closed as a whole document", () => {
  const writer = new XmlWriter(new BaseReceiver()).startElement("p:a");
  expect(errorOf(() => writer.text("x")).code).toBe("unbound-prefix");
  expect(errorOf(() => writer.endElement().close()).reason).toMatch(/has failed/);
});
