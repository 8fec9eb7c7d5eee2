import fc from "fast-check";
import {
  collectMatches,
  countMatches,
  drop,
  parseDocument,
  records,
  setValue,
  XmlDocument,
  XmlElement,
} from "xmlpipe";
import { collect, errorOf, feed } from "../../../test/support";
import { forAll } from "../../../test/support/documents";

const XML_URI = "http://www.w3.org/XML/1998/namespace";
const XML =
  '<r xmlns="urn:d" xmlns:p="urn:p"><a k="1" xmlns:p="urn:q" xmlns:b="urn:b"><c/></a><a xmlns="">t</a></r>';

function streamed(xml, path, settings) {
  const found = [];
  feed(
    xml,
    collectMatches(path, (match) => found.push(match)),
    settings,
  );
  return found;
}
const shown = (nodes) => [nodes].flat().map((node) => node.name ?? String(node));

test.each([
  ["/r/namespace::*", ["urn:d", "urn:p", XML_URI]],
  ["/r/a[1]/c/namespace::node()", ["urn:d", "urn:b", "urn:q", XML_URI]],
  ["/r/a[2]/namespace::*", ["urn:p", XML_URI]],
  ["//namespace::p", ["urn:p", "urn:q", "urn:q", "urn:p"]],
  ["/r/a[last()]/namespace::p", ["urn:p"]],
  ["//a/@k | //a/namespace::b | //c", ["urn:b", "1", "c"]],
  ["//*[namespace::b]", ["a", "c"]],
  ["//namespace::b/..", ["a", "c"]],
  ["/r/a/namespace::b/following::*", ["c", "a"]],
  ["/r/a/namespace::b/following-sibling::node() | /namespace::* | //@k/namespace::*", []],
  ["name(//c/namespace::*[. = 'urn:q'])", ["p"]],
  ["count(//namespace::*)", ["13"]],
])("%s gives %j, in a tree and in a stream", (path, expected) => {
  expect(shown(XmlDocument.parse(XML).evaluate(path))).toEqual(expected);
  expect(shown(streamed(XML, path))).toEqual(expected);
});

test("a stream agrees with a tree, whatever it holds", () => {
  const any = fc.constantFrom;
  const parts = [
    any("/r", "//a", "//*", "/", "//a[last()]", "//c/..", "//a[c]", "(//a)[2]"),
    any("/namespace::*", "/namespace::p", "/namespace::node()"),
    any("", "[2]", "[last()]", "[. = 'urn:p']", "[../c]", "[../@k]", "[name() = '']"),
    any("", "", "/..", "/self::node()", "/ancestor-or-self::node()[..]", "/preceding::*", "//.", " | //@k"),
  ];
  forAll(
    parts,
    (...pieces) => {
      const path = pieces.join("");
      const expected = shown(XmlDocument.parse(XML).findAll(path));
      expect(shown(streamed(XML, path, { size: 3 }))).toEqual(expected);
      expect(feed(XML, countMatches(path)).count).toBe(expected.length);
    },
    600,
  );
});

test("a stream holds nothing for the namespaces of the root", () => {
  const xml = `<r xmlns:p="urn:p">${"<a/>".repeat(1000)}</r>`;
  expect(streamed(xml, "/r/namespace::p", { limits: { maxRecordLength: 100 } })).toEqual(["urn:p"]);
});

test("a stage refuses to change a namespace node", () => {
  expect(errorOf(() => drop("a | a/namespace::p")).message).toMatch(/a namespace node cannot be changed/);
  expect(errorOf(() => drop("a/namespace::p//.")).code).toBe("bad-path");
  expect(errorOf(() => setValue("a/namespace::p", "x")).code).toBe("bad-path");
});

describe("element.namespaces", () => {
  test("has what is in scope, in a record too", async () => {
    const [first, second] = await collect(records(XML, "a"));
    expect([first.find("c").namespaces, second.namespaces]).toEqual([
      { "": "urn:d", b: "urn:b", p: "urn:q" },
      { p: "urn:p" },
    ]);
    expect([second.namespaces.xml, Object.isFrozen(second.namespaces)]).toEqual([XML_URI, true]);
  });

  test("has what an ancestor or a new place adds, as the written document does", () => {
    const root = parseDocument('<r xmlns="urn:d" xmlns:p="urn:p"><a><b/></a></r>');
    const moved = parseDocument('<s xmlns:q="urn:q"><q:m><n/></q:m></s>').find("q:m");
    const made = Object.assign(new XmlElement("h:made"), { uri: "urn:h" });
    root.find("a").attributes["xmlns:x"] = "urn:x";
    root.find("a/b").append(made);
    made.append(moved);
    const scopes = (top) => top.findAll("//*").map(({ namespaces }) => namespaces);
    expect(scopes(root)).toEqual(scopes(parseDocument(root.toXml())));
    expect(root.namespaces.constructor).toBeUndefined();
  });

  test("follows what a program declares", () => {
    const root = parseDocument("<r><a/></r>");
    const made = Object.assign(new XmlElement("m:b"), { uri: "urn:m" });
    root.attributes["xmlns:__proto__"] = "urn:x";
    root.find("a").append(made);
    expect(Object.entries(made.namespaces)).toEqual([
      ["__proto__", "urn:x"],
      ["m", "urn:m"],
    ]);
  });
});
