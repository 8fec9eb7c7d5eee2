import { setValue, transformString } from "xmlpipe";
import { checked, warningsOf } from "../../../test/support";

const run = (xml, stage, options = {}) => transformString(xml, checked([stage]), options);

test.each([
  ["b", "<a><b>1</b><b/><c>1</c></a>", "<a><b>&lt;</b><b>&lt;</b><c>1</c></a>"],
  ["b/text()", "<b>1<!--c-->2</b>", "<b>&lt;<!--c--></b>"],
  ["b", "<b><![CDATA[1]]></b>", "<b><![CDATA[<]]></b>"],
  ["b[. = '2']", "<a><b>1</b><b>2</b></a>", "<a><b>1</b><b>&lt;</b></a>"],
  ["b/@k", '<a><b k="1" j="1"/><b/></a>', '<a><b k="&lt;" j="1"/><b k="&lt;"/></a>'],
  ["@k", '<a><b k="1"/></a>', '<a><b k="&lt;"/></a>'],
  ["a//@k", '<a><b k="1"/></a>', '<a><b k="&lt;"/></a>'],
  ["//b/../@k", "<a><b/></a>", '<a k="&lt;"><b/></a>'],
  ["(//b)[last()]/@k", "<a><b/><b/></a>", '<a><b/><b k="&lt;"/></a>'],
  ["a/@*", '<a j="1" k="1"/>', '<a j="&lt;" k="&lt;"/>'],
  ["a/@k | b", "<a><b/></a>", '<a k="&lt;"><b>&lt;</b></a>'],
  ["a/@xml:lang", "<a/>", '<a xml:lang="&lt;"/>'],
  ["a/@p:k", "<a/>", '<a xmlns:p="urn:p" p:k="&lt;"/>'],
  ["a/@p:k", '<a xmlns:q="urn:p" q:k="1"/>', '<a xmlns:q="urn:p" q:k="&lt;"/>'],
])("%s on %s", (path, xml, expected) => {
  expect(run(xml, setValue(path, "<", { prefixes: { p: "urn:p" } }))).toBe(expected);
});

test("an attribute that the DTD supplied is written once it is set", () => {
  expect(run('<!DOCTYPE a [<!ATTLIST a k CDATA "1">]><a/>', setValue("a/@k", 2))).toContain('<a k="2"/>');
});

test("the loss of child elements is a warning", () => {
  const warnings = warningsOf((options) =>
    expect(run("<a><b>1</b><a/></a>", setValue("a", 2), options)).toBe("<a>2</a>"),
  );
  expect(warnings.map(String)).toEqual([expect.stringMatching(/1:4: .*<a>.*<b>/)]);
});

test("the root of a file that is larger than a record can be set", () => {
  const xml = `<a>${"<b/>".repeat(1000)}</a>`;
  expect(run(xml, setValue("/a/@k", 1), { limits: { maxRecordLength: 10 } })).toBe(
    xml.replace("<a", '<a k="1"'),
  );
});

test("text anywhere is no place for a value", () => {
  expect(() => setValue("text()", 1)).toThrow(expect.objectContaining({ code: "bad-path" }));
});

test.each([
  ["<![CDATA[]]>", "x", "<![CDATA[x]]>"],
  ["<![CDATA[]]>", "", "<![CDATA[]]>"],
  ["<![CDATA[]]><![CDATA[]]>", "x", "<![CDATA[x]]>"],
  ["<![CDATA[]]><![CDATA[y]]>", "x", "<![CDATA[x]]>"],
  ["<![CDATA[x]]><![CDATA[]]>", "xy", "<![CDATA[xy]]>"],
])("under preserve, %s is set to %j", (before, value, after) => {
  const output = { preserve: true };
  expect(transformString(`<r><a>${before}</a></r>`, [setValue("a", value)], { output })).toBe(
    `<r><a>${after}</a></r>`,
  );
});

describe.each([false, true])("with preserve %s,", (preserve) => {
  test.each([
    ["<d><v>1</v><s>1</s></d>", "d[v='1']/v | d[v='1']/s", "<d><v>u</v><s>u</s></d>"],
    [
      '<d k="1"><s>1</s></d>',
      "d[@k='1']/@k | d[@k='1']/s/text() | d[@k='1']/@j",
      '<d k="u" j="u"><s>u</s></d>',
    ],
    ["<r/>", "/r/@xmlns:t", '<r xmlns:t="u"/>'],
    [
      '<r><a><b k="1"/></a><c xmlns=""><d/></c></r>',
      "/r/@xmlns",
      '<r xmlns="u"><a><b k="1"/></a><c xmlns=""><d/></c></r>',
    ],
    [
      '<r xmlns:p="o"><a><p:b p:k="1"/></a><p:c/></r>',
      "a/@xmlns:p",
      '<r xmlns:p="o"><a xmlns:p="u"><p:b p:k="1"/></a><p:c/></r>',
    ],
    ['<r><a xmlns="o"><b/></a><c/></r>', "//@xmlns", '<r><a xmlns="u"><b/></a><c/></r>'],
  ])("in %s, all of %s is set", (xml, path, expected) => {
    expect(transformString(xml, [setValue(path, "u")], { output: { preserve } })).toBe(expected);
  });
});

test("a declaration that XML forbids is refused", () => {
  expect(() => transformString("<r/>", [setValue("/r/@xmlns:t", "")])).toThrow("cannot be set to nothing");
  expect(() => transformString("<r/>", [setValue("/r/@xmlns:xml", "u")])).toThrow("only be bound");
});

test("a plain attribute beside a prefixed namesake is announced once", () => {
  const xml = '<r xmlns:p="u"><a p:k="1"/><a p:k="1"/><b p:k="1" k="1"/></r>';
  const faults = (path) =>
    warningsOf((options) => transformString(xml, [setValue(path, "2")], options)).map(({ fault }) => fault);
  expect([faults("a/@k"), faults("b/@k | a/@p:k")]).toEqual([[expect.stringContaining("write @p:k")], []]);
});
