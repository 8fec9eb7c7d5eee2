import { SaxesParser } from "saxes";
import * as x from "xmlpipe";
import { fileResolver } from "xmlpipe/node";
import { collect, errorOf, warningsOf } from "./support";

const sink = () => new x.BaseReceiver();
const run = (stage, options = {}) => x.transformString("<a><b/></a>", [stage], options);
const edited = (change) => run(x.edit("a", (a) => void change(a)));

function written(write, options = {}) {
  let xml = "";
  const writer = new x.XmlWriter(new x.XmlSerializer((chunk) => (xml += Buffer.from(chunk))), options);
  write(writer.startElement("a"));
  writer.endElement().close();
  return xml;
}

/** A stage that sends one more event into each element. */
const sending = (send) => (next) =>
  new (class extends x.ProxyReceiver {
    endElement() {
      send(next);
      super.endElement();
    }
  })(next);

function valueIn(list, set) {
  set(list);
  return list.getValue(0);
}
const NAME = { prefix: "", uri: "", localName: "k" };
const collection = () =>
  new x.AttributeCollection(new x.NamePool(), [{ ...NAME, qName: "k", type: "CDATA", value: "" }]);
const saxList = () => new x.AttributesImpl(collection());

describe.each([
  ["writer.element", (value) => written((writer) => writer.element("b", value))],
  ["writer.text", (value) => written((writer) => writer.text(value))],
  ["writer.cdata", (value) => written((writer) => writer.cdata(value))],
  ["writer.comment", (value) => written((writer) => writer.comment(value))],
  ["writer.processingInstruction", (value) => written((writer) => writer.processingInstruction("p", value))],
  ["writer.attribute", (value) => written((writer) => writer.attribute("k", value))],
  ["tag.setAttribute", (value) => run(x.editStartTags((tag) => tag.setAttribute("k", value)))],
  ["element.text", (value) => edited((a) => (a.text = value))],
  ["element.children", (value) => edited((a) => a.children.push(value))],
  ["element.attributes", (value) => edited((a) => (a.attributes.k = value))],
  ["a comment node", (value) => edited((a) => a.children.push({ kind: "comment", text: value }))],
  ["toObject", (value) => JSON.stringify(new x.XmlElement("a", { k: value }, [value]).toObject())],
  ["pick", (value) => JSON.stringify(new x.XmlElement("a", { k: value }, [value]).pick({ k: "@k", t: "." }))],
  ["a filter's text", (value) => run(sending((next) => next.characters(value, 0, 0)))],
  [
    "a filter's text, indented",
    (value) =>
      run(
        sending((next) => next.characters(value, 0, 0)),
        { output: { indent: 1 } },
      ),
  ],
  ["an entity", (value) => x.transformString("<a>&e;</a>", [], { entities: { e: value } })],
  ["replaceAttribute", (value) => valueIn(collection(), (list) => list.replaceAttribute(0, value))],
  ["AttributesImpl", (value) => valueIn(saxList(), (list) => list.setValue(0, value))],
  [
    "AttributeListImpl",
    (value) => valueIn(new x.AttributeListImpl(), (list) => list.addAttribute("k", "CDATA", value)),
  ],
  [
    "XMLAttrList",
    (value) => {
      const list = new x.XMLAttrList();
      list.startAttrList();
      return list.getAttValue(list.addAttr("k", value));
    },
  ],
  [
    "XMLAttributesImpl",
    (value) => valueIn(new x.XMLAttributesImpl(saxList()), (list) => list.setValue(0, value)),
  ],
])("in %s,", (_, use) => {
  test("numbers and booleans become text", () => {
    for (const value of [12.5, 0, false, 10n]) expect(use(value)).toBe(use(String(value)));
  });

  test("any other value is an XmlError", () => {
    for (const value of [null, {}, [], new Date(0), () => "", Symbol()]) {
      expect(errorOf(() => use(value))).toMatchObject({ name: "XmlError", code: "bad-argument" });
    }
  });
});

test.each([
  () => x.parse("<a/>", { startElement() {} }),
  () => x.parse("<a/>", sink(), null),
  () => x.parse("<a/>", sink(), { skipEntities: "yes" }),
  () => x.parse("<a/>", sink(), { parser: "saxes" }),
  () => x.parse("<a/>", sink(), { entities: new Map() }),
  () => x.parse("<a/>", sink(), { signal: new AbortController() }),
  () => x.createSaxesParser(sink(), "fragment"),
  () => x.connectSaxes(SaxesParser, sink()),
  () => x.transformString("<a/>", x.drop("b")),
  () => x.transformString("<a/>", [], { output: "c14n" }),
  () => x.transformString("<a/>", [], { output: { declaration: "no" } }),
  () => run(x.stripComments),
  () => run(undefined),
  () => x.drop(["a"]),
  () => run(x.keep("a", { prefixes: new Map() })),
  () => x.edit("a"),
  () => run(x.edit("a", (a) => a.children.push("x"))),
  () => x.editStartTags(),
  () => x.tee(x.stripComments()),
  () => x.renameElements(new Map([["a", "b"]])),
  () => run(x.renameElements(() => 5)),
  () => x.moveNamespace("urn:a"),
  () => x.removeNamespaces(["urn:a"]),
  () => x.collectRecords("a"),
  () => new x.XmlSerializer(process.stdout),
  () => new x.XmlWriter(() => {}),
  () => written((writer) => writer.element("b", "", new Map())),
  () => written((writer) => writer.element("b", { id: 1 })),
  () => new x.XmlElement("a", ["child"]),
  () => new x.XmlElement("a", {}, "text"),
  () => new x.XmlElement("a").pick({ n: 1 }),
  () => new x.XmlElement("a").toObject({ arrays: "b" }),
  () => new x.XmlElement("a").sendTo(),
  () => edited((a) => a.children.push(structuredClone(a.children[0]))),
  () => edited((a) => a.children.push({ ...a.children[0], kind: "element" })),
  () => edited((a) => a.children.push(a)),
  () => edited((a) => a.children.push(a) && a.toObject()),
  () => edited((a) => (a.name = null)),
  () => new x.ContentHandlerProxy(x.DefaultHandler),
  () => new x.ContentHandlerProxy({}, { notWellFormed: "ignore" }),
  () => new x.ContentHandlerProxy({}).setRequireWellFormed("no"),
  () => new x.SaxesProxy().on("text"),
  () => new x.ReceivingContentHandler({}),
  () => new x.XMLReader().setContentHandler(x.DefaultHandler),
  () => new x.NamePool().allocate("", null, "a"),
  () => new x.AttributeCollection(),
  () => new x.AttributesImpl({ k: "v" }),
  () => new x.Recorder().replay(),
  () => fileResolver(),
])("a wrong argument is an XmlError: %s", (call) => {
  expect(errorOf(call)).toMatchObject({
    name: "XmlError",
    code: expect.stringMatching(/^bad-(argument|option)$/),
  });
});

test.each([
  (options) => x.parse("<a/>", sink(), { ...options, typo: 1 }),
  (options) => run(x.drop("b", { typo: 1 }), options),
  (options) => run(x.stripWhitespace({ typo: 1 }), options),
  (options) => run(x.joinText(), { ...options, output: { typo: 1 } }),
  (options) => x.parse("<a/>", new x.ContentHandlerProxy({}, { typo: 1 }), options),
  (options) => x.parse("<a/>", new x.SaxJsProxy({}, { typo: 1 }), options),
  (options) =>
    x.parse(
      "<a/>",
      x.collectRecords("a", (a) => a.toObject({ typo: 1 })),
      options,
    ),
  (options) =>
    x.parse(
      "<a/>",
      x.collectRecords("a", (a) => a.toXml({ typo: 1 })),
      options,
    ),
  (options) => written(() => {}, { ...options, typo: 1 }),
  (options) => new x.ReceivingContentHandler(sink(), { ...options, typo: 1 }).startDocument(),
  (options) => new x.XMLReader({ ...options, typo: 1 }).parse("<a/>"),
])("an unknown option is a warning: %s", (call) => {
  expect(warningsOf(call)).toMatchObject([
    { code: "unknown-option", message: expect.stringMatching(/^typo /) },
  ]);
});

test("records and transform know their own options, and not each other's", async () => {
  const names = [];
  const options = { prefixes: {}, output: {}, onWarning: ({ message }) => names.push(message.split(" ")[0]) };
  await collect(x.records("<a/>", "a", options));
  await collect(x.transform("<a/>", [], options));
  expect(names).toEqual(["output", "prefixes"]);
});
