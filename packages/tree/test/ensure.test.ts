import { parseDocument } from "xmlpipe";
import { errorOf } from "../../../test/support";

const XML = '<r xmlns="urn:r">\n  <g/>\n  <g>\n    <h k="1"/>\n  </g>\n</r>';

test("ensure gives a match that is there, and changes nothing", () => {
  const root = parseDocument(XML);
  expect([root.ensure("g/h[@k='1']"), root.ensure(".")]).toEqual([root.find("g/h"), root]);
  expect(root.toXml()).toBe(XML);
});

test.each([
  ["g/v", "<g/>", "<g>\n    <v/>\n  </g>"],
  ["g/h/v", '<h k="1"/>', '<h k="1">\n      <v/>\n    </h>'],
  ["g/h[@k=$k][@j='<']", "<g/>", '<g>\n    <h k="2" j="&lt;"/>\n  </g>'],
  ["m:x/m:y", "\n</r>", "\n  <x>\n    <y/>\n  </x>\n</r>"],
  ["Q{urn:q}x[@o:k='1']", "\n</r>", '\n  <x xmlns:o="urn:o" xmlns="urn:q" o:k="1"/>\n</r>'],
  ["Q{}x", "\n</r>", '\n  <x xmlns=""/>\n</r>'],
])("%s is made in the first match of its longest part, once", (path, before, after) => {
  const root = parseDocument(XML, { prefixes: { m: "urn:r", o: "urn:o" } });
  expect(root.ensure(path, { k: 2 })).toBe(root.ensure(path, { k: 2 }));
  expect(root.toXml()).toBe(XML.replace(before, after));
});

test.each([
  "g[1]",
  "*",
  "g/@k",
  ".//h",
  "../x",
  "a | b",
  "g[h!='1']",
  "g[@k>'1']",
  "g[@k='1'][@k='2']",
  "count(g)",
])("%s cannot be made", (path) => {
  const root = parseDocument(XML);
  expect(errorOf(() => root.ensure(path))).toMatchObject({
    code: "bad-path",
    reason: expect.stringContaining("cannot be made"),
  });
  expect(root.toXml()).toBe(XML);
});

test("a prefix that is declared already is not declared again", () => {
  const root = parseDocument('<r xmlns:o="urn:o"/>', { prefixes: { o: "urn:o" } });
  root.ensure("o:x[@o:k='1']");
  expect(root.toXml()).toBe('<r xmlns:o="urn:o"><o:x o:k="1"/></r>');
});

test.each([false, true, NaN, Infinity, 1e21, 0.5])("ensure finds what it has made for the value %p", (k) => {
  const root = parseDocument("<r><b k='other'/></r>");
  const made = root.ensure("b[@k=$k]", { k });
  expect([root.ensure("b[@k=$k]", { k }) === made, root.elements.indexOf(made)]).toEqual([true, 1]);
});

test.each(["b[@xmlns='u']", "b[@xmlns:p='u']"])("%s could never be found again, and is refused", (path) => {
  expect(errorOf(() => parseDocument("<r/>").ensure(path)).code).toBe("bad-path");
});

test.each(["constructor", "toString", "__proto__"])("%s is a prefix like any other", (prefix) => {
  expect(parseDocument(`<r xmlns:${prefix}="u"/>`, { prefixes: {} }).ensure(`${prefix}:a`).uri).toBe("u");
});

test.each([
  ["p[@n='2']", '<p n="2"/>'],
  ["p[.='a<b']", "<p>a&lt;b</p>"],
  ["p[k='1'][@n=2]/v", '<p n="2">\n    <k>1</k>\n    <v/>\n  </p>'],
  ["p[k=$k]/k", "<p>\n    <k>key</k>\n  </p>"],
  ["p[k='']", "<p>\n    <k/>\n  </p>"],
])("%s is made once, after the last namesake", (path, expected) => {
  const root = parseDocument('<r>\n  <p n="1"/>\n  <z/>\n</r>');
  expect(root.ensure(path, { k: "key" })).toBe(root.ensure(path, { k: "key" }));
  expect(root.toXml()).toBe(`<r>\n  <p n="1"/>\n  ${expected}\n  <z/>\n</r>`);
});

test.each(["p[.='a'][k='1']", "p[k='1'][.='a']", "p[.='a'][.='b']", "p[k[2]='1']", "p[*='1']", "p[k/l='1']"])(
  "%s cannot be made",
  (path) => expect(errorOf(() => parseDocument("<r/>").ensure(path)).code).toBe("bad-path"),
);

test.each(["m[.='x']/k[.='y']", "s[n='b']/n/z[.='1']"])(
  "%s is refused, as what it made would not match it",
  (path) => {
    const root = parseDocument("<r/>");
    expect(() => root.ensure(path)).toThrow(/a later step would add to a text/);
    expect(root.children).toEqual([]);
  },
);

test("a namesake may have another prefix", () => {
  const root = parseDocument('<r xmlns:a="urn:1" xmlns:b="urn:1"><a:p/><z/></r>');
  root.ensure("b:p[@n='2']");
  expect(root.elements.map(({ name }) => name)).toEqual(["a:p", "b:p", "z"]);
});

test.each(["a[b='1']/b[@k='2']/c[.='3']", "a[.='']/b[c='']"])("%s is made once", (path) => {
  const root = parseDocument("<r/>");
  expect(root.ensure(path)).toBe(root.ensure(path));
  expect(root.findAll(path)).toHaveLength(1);
});
