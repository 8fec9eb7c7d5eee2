import { insert, parseDocument, parseFragment, transformString, xml, XmlDocument, XmlElement } from "xmlpipe";
import { errorOf } from "../../../test/support";
import { documentWithoutDtd, forAll } from "../../../test/support/documents";

test("a fragment's names take the namespaces of their place", () => {
  const root = parseDocument('<t xmlns="urn:x" xmlns:p="urn:p"/>');
  root.append(parseFragment('a<k/><!--c--><p:l/><m xmlns="urn:m"/>'));
  expect(root.elements.map(({ uri, parent }) => [uri, parent === root])).toEqual([
    ["urn:x", true],
    ["urn:p", true],
    ["urn:m", true],
  ]);
  expect(root.innerXml).toBe('a<k/><!--c--><p:l/><m xmlns="urn:m"/>');
});

test("a fragment may be empty or white space, and its nodes may stand in a template", () => {
  expect([parseFragment(""), parseFragment(" \n")]).toEqual([[], [" \n"]]);
  expect(xml`<a>${parseFragment("<!--c--><b/>")}</a>`.toXml()).toBe("<a><!--c--><b/></a>");
});

test.each(["<a>", "</t><t>", "a & b", "&nbsp;", "<!DOCTYPE a><a/>", "\0"])(
  "innerXml refuses %j, says where, and changes nothing",
  (text) => {
    const element = xml`<t>old</t>`;
    expect(errorOf(() => (element.innerXml = text)).message).toMatch(/^fragment:1:\d+: /);
    expect(element.toXml()).toBe("<t>old</t>");
  },
);

test("innerXml takes only a string", () => {
  expect(errorOf(() => (new XmlElement("t").innerXml = null)).code).toBe("bad-argument");
});

test("innerXml replaces the children, keeps its CDATA, and adds no white space", () => {
  const document = XmlDocument.parse("<r xmlns='urn:x'>\n  <t k='1'><![CDATA[a]]><old/></t>\n</r>");
  const [t, old] = [document.find("//t"), document.find("//old")];
  t.innerXml = "a<g><h/></g><![CDATA[<]]>";
  expect([old.parent, t.find("g").parent, t.find("g/h").uri]).toEqual([null, t, "urn:x"]);
  expect(document.toXml()).toBe("<r xmlns='urn:x'>\n  <t k='1'>a<g><h/></g><![CDATA[<]]></t>\n</r>");
  expect(t.clone().innerXml).toBe("a<g><h/></g><![CDATA[<]]>");
});

test("setting innerXml to itself changes no meaning", () => {
  forAll([documentWithoutDtd.filter((input) => !input.includes("version='1.1'"))], (input) => {
    const { root } = XmlDocument.parse(input);
    const expected = root.toXml({ method: "c14n", comments: true });
    root.innerXml = `${root.innerXml}`;
    expect(root.toXml({ method: "c14n", comments: true })).toBe(expected);
  });
});

describe.each([
  [
    "a tree",
    (input, nodes) => {
      const document = XmlDocument.parse(input);
      document.root.append(nodes);
      return document.toXml();
    },
  ],
  [
    "a stream",
    (input, nodes) => transformString(input, [insert("/*", nodes)], { output: { preserve: true } }),
  ],
])("in %s, the line breaks around a fragment", (_, append) => {
  test.each([
    ["give way to lines", "<r>\n  <a/>\n</r>", "\n<b/>\n", "<r>\n  <a/>\n  <b/>\n</r>"],
    ["stay between words", "<r>one</r>", "\n<b>two</b>\n", "<r>one\n<b>two</b>\n</r>"],
    ["stay beside its own text", "<r>\n  <a/>\n</r>", "\n<b/>t<b/>\n", "<r>\n  <a/>\n\n<b/>t<b/>\n</r>"],
    ["stay if they are references", "<r>\n  <a/>\n</r>", "&#10;<b/>", "<r>\n  <a/>\n\n<b/></r>"],
  ])("%s", (_, input, fragment, expected) => {
    expect(append(input, parseFragment(fragment))).toBe(expected);
  });
});
