import { BaseReceiver, checkEvents, XmlSerializer, XmlWriter } from "xmlpipe";
import { errorOf } from "../../../test/support";

function written(write) {
  const chunks = [];
  write(new XmlWriter(checkEvents()(new XmlSerializer((chunk) => chunks.push(chunk))))).close();
  return String(Buffer.concat(chunks));
}

test("it writes each kind of node from plain strings", () => {
  const xml = written((out) =>
    out
      .processingInstruction("p", "d")
      .startElement("a", { n: 1, none: null })
      .attribute("k", "<")
      .text("&")
      .cdata("c")
      .comment("x")
      .element("b")
      .endElement(),
  );
  expect(xml).toBe('<?p d?><a n="1" k="&lt;">&amp;<![CDATA[c]]><!--x--><b/></a>');
});

test("it declares the namespaces that it needs, and children inherit the default", () => {
  const xml = written((out) =>
    out
      .startElement("{u}a", { "p:k": "1", "xmlns:p": "v" })
      .element("b", "", { "{w}j": "2" })
      .element("{x}q:c")
      .element("{}d")
      .endElement(),
  );
  expect(xml).toBe(
    '<a xmlns:p="v" xmlns="u" p:k="1"><b xmlns:ns1="w" ns1:j="2"/><q:c xmlns:q="x"/><d xmlns=""/></a>',
  );
});

test.each([
  ["bad-name", (out) => out.element("a><b")],
  ["bad-name", (out) => out.element("a", "", { 'k="1" j': "" })],
  ["unbound-prefix", (out) => out.element("p:a")],
  ["bad-namespace", (out) => out.startElement("a").namespace("xml", "u")],
  ["duplicate-attribute", (out) => out.startElement("a", { k: "1" }).attribute("k", "2").endElement()],
  ["event-order", (out) => out.startElement("a").text("x").attribute("k", "1")],
  ["event-order", (out) => out.endElement()],
  ["event-order", (out) => out.startElement("a").close()],
])("misuse is the error %s", (code, write) => {
  expect(errorOf(() => write(new XmlWriter(new BaseReceiver()))).code).toBe(code);
});
