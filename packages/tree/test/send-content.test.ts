import { Document } from "slimdom";
import * as x from "xmlpipe";
import { compileSchema, validate } from "xmlpipe/validator";

const { xml } = x;

/** A stage that sends content at the end of each `at`. */
const adding =
  (...content) =>
  (next) => {
    const open = [];
    const filter = Object.assign(new x.ProxyReceiver(next), {
      startElement(...event) {
        open.push(filter.names.getLocalName(event[0]));
        next.startElement(...event);
      },
      endElement() {
        if (open.pop() === "at") x.sendContent(next, ...content);
        next.endElement();
      },
    });
    return filter;
  };
const added = (input, ...content) => x.transformString(input, [adding(...content), x.checkEvents()]);

test("it takes what append takes, as text and never as markup", () => {
  const comment = x.parseDocument("<a><!--c--></a>").children[0];
  expect(added("<at/>", xml`<b k="1"/>`, ["<", comment], 7, "", [])).toBe('<at><b k="1"/>&lt;<!--c-->7</at>');
  expect(() => added("<at/>", { name: "b" })).toThrow("text or a node");
});

test("names take the namespaces of each place, and the content stays as it is", () => {
  const content = xml`<b p:k="1"><p:c/></b>`;
  const input = '<r xmlns:p="1"><at xmlns="a"/><at xmlns:p="2"/></r>';
  const root = x.parseDocument(input, { stages: [adding(content), x.checkEvents()] });
  expect(root.findAll("at//*").map(({ uri }) => uri)).toEqual(["a", "1", "", "2"]);
  expect([content.uri, content.parent]).toEqual(["", null]);
  expect(added(input, content)).not.toMatch(/<(b|p:c) [^>]*xmlns/);
});

test("an element brings only the declarations that the place lacks", () => {
  const [plain, prefixed] = x.parseDocument('<r xmlns:p="1" xmlns:q="2"><b/><p:c/></r>').elements;
  const made = Object.assign(new x.XmlElement("s:d"), { uri: "3" });
  expect(added('<at xmlns="a" xmlns:p="1" xmlns:q="2"/>', plain, prefixed, made)).toBe(
    '<at xmlns="a" xmlns:p="1" xmlns:q="2"><b xmlns=""/><p:c/><s:d xmlns:s="3"/></at>',
  );
});

test("a prefix that nothing declares is an error", () => {
  expect(() => added("<at/>", xml`<p:b/>`)).toThrow("the prefix of p:b is not declared");
});

test("under preserve, only the content is new", () => {
  const output = { preserve: true };
  expect(x.transformString("<r ><at  k='1' /></r>", [adding(xml`<b/>`)], { output })).toBe(
    "<r ><at  k='1'><b /></at></r>",
  );
});

describe("the place is the filter's own, though a stage before it holds events back,", () => {
  const INPUT = '<r xmlns="outer"><at xmlns="a" xmlns:p="p"/><z/></r>';
  const front = () => [x.update("/*", () => {}), adding(xml`<b><p:c/></b>`)];
  const SCHEMA = compileSchema({ content: '<schema xmlns="http://www.w3.org/2001/XMLSchema"/>' });

  test.each([
    ["stripComments", () => x.stripComments()],
    ["stripWhitespace", () => x.stripWhitespace()],
    ["joinText", () => x.joinText()],
    ["tee", () => x.tee(new x.BaseReceiver())],
    ["a predicate", () => x.drop("*[none]")],
    ["sortBy", () => x.sortBy("/*/*", "1")],
    ["validate", () => validate(SCHEMA, { onError() {} })],
    ["saxFilter", () => x.saxFilter(new x.XMLFilterImpl())],
  ])("in front of %s", (_, stage) => {
    const root = x.parseDocument(INPUT, { stages: [...front(), stage(), x.checkEvents()] });
    expect(root.findAll("at//*").map(({ uri }) => uri)).toEqual(["a", "p"]);
  });

  test("in front of each bridge", () => {
    const [uris, document] = [[], new Document()];
    for (const sink of [
      new x.ContentHandlerProxy({ startElement: (uri, name) => name === "b" && uris.push(uri) }),
      new x.SaxesProxy({ onopentag: ({ uri, name }) => name === "b" && uris.push(uri) }, { xmlns: true }),
      new x.DomWriter(document),
    ]) {
      x.parse(INPUT, x.chain(front(), sink));
    }
    expect([...uris, document.getElementsByTagName("b")[0].namespaceURI]).toEqual(["a", "a", "a"]);
  });
});

test("in front of a receiver that tracks no namespaces, the parser's place counts, and is declared", () => {
  const recorder = new x.Recorder();
  x.parse('<r><at xmlns="a"/></r>', x.chain([adding(xml`<b/>`)], recorder));
  const found = [];
  recorder.replay(x.checkEvents()(x.collectRecords("b", ({ uri }) => found.push(uri))));
  expect(found).toEqual(["a"]);
});
