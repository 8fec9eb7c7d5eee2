import * as xmldom from "@xmldom/xmldom";
import * as slimdom from "slimdom";
import {
  BaseReceiver,
  checkEvents,
  DomWriter,
  parseDocument,
  sendDom,
  transformString,
  XmlSerializer,
} from "xmlpipe";
import { errorOf, feed, Log, PARSERS } from "../../../test/support";
import { anyDocument, forAll } from "../../../test/support/documents";

function written(node, options = {}) {
  const chunks = [];
  sendDom(node, checkEvents()(new XmlSerializer((chunk) => chunks.push(Buffer.from(chunk)), options)));
  return String(Buffer.concat(chunks));
}

describe.each([
  ["slimdom", () => new slimdom.Document(), slimdom],
  ["xmldom", () => new xmldom.DOMImplementation().createDocument(null, ""), xmldom],
])("on %s", (_, empty, { DOMParser, XMLSerializer }) => {
  const own = (xml) => new DOMParser().parseFromString(xml, "text/xml");
  function built(xml, options = {}, target = empty()) {
    feed(xml, new DomWriter(target), options);
    return target;
  }
  const kinds = (node) => Array.from(node.childNodes, (child) => [child.nodeName, child.nodeValue]);

  test.each(PARSERS)("a document from %s has the same canonical form there and back", (_, parser) => {
    const output = { method: "c14n" };
    forAll([anyDocument], (xml) => {
      expect(written(built(xml, { parser, size: 5 }), output)).toBe(transformString(xml, [], { output }));
    });
  });

  test("the DOM's own parser and serializer agree with both bridges", () => {
    const xml = `<!DOCTYPE a PUBLIC "p" "s"><?go now?><a xmlns="urn:1" xmlns:p="urn:2" p:k="&lt;">t<![CDATA[<]]><!--c--><b xmlns=""/></a>`;
    expect(new XMLSerializer().serializeToString(built(xml))).toBe(xml);
    expect(written(own(`<?xml version="1.0"?>\n${xml}`))).toBe(transformString(xml, []));
  });

  test("text is one node, however it was cut, and each CDATA section is its own", () => {
    const xml = '<!DOCTYPE a [<!ENTITY e "E">]><a>one &e; two<![CDATA[three]]><![CDATA[four]]></a>';
    expect(kinds(built(xml, { size: 1 }).documentElement)).toEqual([
      ["#text", "one E two"],
      ["#cdata-section", "three"],
      ["#cdata-section", "four"],
    ]);
  });

  test("an element as the target takes fragments, documents and records after its children", () => {
    const { documentElement: target } = own("<r><first/></r>");
    built("x<a/>y", { fragment: true }, target);
    built("<!DOCTYPE b><b/><c/>", { multipleDocuments: true }, target);
    parseDocument('<q xmlns:p="urn:p"><p:d/></q>').find("*").sendTo(new DomWriter(target));
    expect(written(target)).toBe('<r><first/>x<a/>y<b/><c/><p:d xmlns:p="urn:p"/></r>');
  });

  test.each([
    ["<a/>\n<b/>", "second root"],
    ["<a/>\ntext", "text outside"],
  ])("a document as the target refuses %p", (xml, why) => {
    expect(errorOf(() => built(xml, { fragment: true }))).toMatchObject({
      code: "not-well-formed",
      message: expect.stringContaining(why),
    });
  });

  test("a skipped entity gets a warning", () => {
    const xml = '<!DOCTYPE a SYSTEM "a.dtd"><a>M&uuml;ller</a>';
    const onWarning = jest.fn();
    expect(built(xml, { skipEntities: true, onWarning }).documentElement.textContent).toBe("Mller");
    expect(onWarning.mock.calls).toEqual([[expect.objectContaining({ code: "unread-entity", column: 32 })]]);
  });

  test("names that were read without namespaces stay as they are", () => {
    const { documentElement: root } = built('<p:a xmlns="u" q:k="1"/>', { namespaces: false });
    expect([root.nodeName, root.getAttribute("xmlns"), root.getAttribute("q:k")]).toEqual(["p:a", "u", "1"]);
  });

  test("an inner element takes the declarations in scope, and stops at its end", () => {
    const { documentElement: root } = own(
      '<r xmlns:p="urn:0" xmlns:t="urn:t"><a xmlns:p="urn:1" k="t:x"/><b/></r>',
    );
    expect(written(root.firstChild)).toBe('<a xmlns:p="urn:1" xmlns:t="urn:t" k="t:x"/>');
  });

  test("nodes that a program made get their declarations", () => {
    const document = empty();
    const fragment = document.createDocumentFragment();
    const element = fragment.appendChild(document.createElementNS("urn:1", "a"));
    element.setAttributeNS("urn:2", "p:k", "1");
    element.appendChild(document.createElementNS(null, "b"));
    fragment.appendChild(document.createTextNode("<"));
    expect(written(fragment)).toBe('<a xmlns="urn:1" xmlns:p="urn:2" p:k="1"><b xmlns=""/></a>&lt;');
  });

  test("an empty document gives no content", () => {
    const log = new Log();
    sendDom(empty(), log);
    expect(log.events).toEqual(["close"]);
  });

  test("a tree 10,000 deep goes there and back", () => {
    const xml = `${"<a>".repeat(10_000)}x${"</a>".repeat(10_000)}`;
    expect(written(built(xml))).toBe(xml);
  });
});

test("what a DOM refuses is an XmlError with the place", () => {
  const document = Object.assign(new slimdom.Document(), {
    createComment() {
      throw new Error("no");
    },
  });
  expect(errorOf(() => feed("<a>\n<!--c--></a>", new DomWriter(document)))).toMatchObject({
    code: "unwritable",
    line: 2,
    cause: new Error("no"),
  });
});

test.each([null, "<a/>", new slimdom.Text("x")])("neither takes %p", (value) => {
  for (const job of [() => new DomWriter(value), () => sendDom(value, new BaseReceiver())]) {
    expect(errorOf(job).message).toContain("a DOM's document, element or fragment");
  }
});

describe.each([
  ["xmldom", () => new xmldom.DOMImplementation().createDocument(null, null)],
  ["slimdom", () => new slimdom.Document()],
])("an xmlns that was set as an attribute in %s", (_, newDocument) => {
  const xmlOf = (node) => {
    const chunks = [];
    sendDom(node, new XmlSerializer((chunk) => chunks.push(chunk)));
    return String(Buffer.concat(chunks));
  };

  test("is the namespace of the elements that have none", () => {
    const document = newDocument();
    const add = (parent, name) => parent.appendChild(document.createElement(name));
    const root = add(document, "r");
    const list = add(root, "urlset");
    list.setAttribute("xmlns", "urn:s");
    const url = add(list, "url");
    add(root, "after");
    expect(xmlOf(document)).toBe('<r><urlset xmlns="urn:s"><url/></urlset><after/></r>');
    expect(xmlOf(url)).toBe('<url xmlns="urn:s"/>');
  });

  test("gives way to an element's own namespace, with a warning", () => {
    const element = newDocument().createElementNS("urn:own", "a");
    element.setAttribute("xmlns", "urn:s");
    const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
    expect(xmlOf(element)).toBe('<a xmlns="urn:own"/>');
    expect(warn.mock.calls).toEqual([[expect.stringContaining('its xmlns="urn:s" is left out')]]);
    warn.mockRestore();
  });
});
