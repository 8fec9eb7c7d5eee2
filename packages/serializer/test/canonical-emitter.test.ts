import { transformString } from "xmlpipe";
import { errorOf } from "../../../test/support";
import { anyDocument, forAll } from "../../../test/support/documents";

const canonical = (xml, method, options = {}) => transformString(xml, [], { output: { method, ...options } });

test("the prolog goes, defaults are written, and outer markup has lines of its own", () => {
  const xml =
    '<?xml version="1.0"?><!DOCTYPE a [<!ATTLIST a d CDATA "1">]> <?p  ?><!--1--><a/><!--2--><?q d?>';
  expect(canonical(xml, "c14n")).toBe('<?p?>\n<a d="1"></a>\n<?q d?>');
  expect(canonical(xml, "c14n", { comments: true })).toBe(
    '<?p?>\n<!--1-->\n<a d="1"></a>\n<!--2-->\n<?q d?>',
  );
});

test("text and values have their fixed escapes", () => {
  expect(canonical(`<a k='">&#9;&#10;&#13;'>"&#13;<![CDATA[<&>]]></a>`, "c14n")).toBe(
    '<a k="&quot;>&#x9;&#xA;&#xD;">"&#xD;&lt;&amp;&gt;</a>',
  );
});

test("declarations sort by prefix, and attributes by URI and then code point", () => {
  const xml = '<a xmlns:b="urn:1" xmlns:a="urn:2" a:k="" b:k="" \u{10000}="" \uFB00="" xmlns="urn:3"/>';
  expect(canonical(xml, "c14n")).toBe(
    '<a xmlns="urn:3" xmlns:a="urn:2" xmlns:b="urn:1" \uFB00="" \u{10000}="" b:k="" a:k=""></a>',
  );
});

test("the exclusive form declares a prefix where it is used, unless it is listed", () => {
  const xml =
    '<p:a xmlns:p="urn:1" xmlns:q="urn:2" xmlns="urn:3"><q:b xmlns:p="urn:1"/><c><d xmlns=""/></c></p:a>';
  expect(canonical(xml, "exc-c14n")).toBe(
    '<p:a xmlns:p="urn:1"><q:b xmlns:q="urn:2"></q:b><c xmlns="urn:3"><d xmlns=""></d></c></p:a>',
  );
  expect(canonical(xml, "exc-c14n", { inclusivePrefixes: ["q", "#default"] })).toBe(canonical(xml, "c14n"));
});

test("a skipped entity has no canonical form", () => {
  const options = { skipEntities: true, output: { method: "c14n" } };
  expect(errorOf(() => transformString('<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>', [], options)).code).toBe(
    "unread-entity",
  );
});

test.each(["c14n", "exc-c14n"])("%s is the same for a copy, and for itself", (method) => {
  forAll(
    [anyDocument],
    (xml) => {
      const form = canonical(xml, method, { comments: true });
      expect(
        [transformString(xml, []), form].map((text) => canonical(text, method, { comments: true })),
      ).toEqual([form, form]);
    },
    100,
  );
});

test("top-level text keeps its spaces, in whatever pieces it comes", () => {
  const options = { fragment: true, output: { method: "c14n" } };
  expect(transformString("<a/> <b/> &e; &e; ", [], { ...options, entities: { e: "x" } })).toBe(
    "<a></a><b></b> x x ",
  );
});
