import { drop, parseDocument, XmlElement } from "xmlpipe";
import { errorOf, warningsOf } from "../../../test/support";
import { documentWithoutDtd, forAll } from "../../../test/support/documents";

const ARTICLE =
  '<art xmlns="urn:a"><title k="1">CO<sub>2</sub> &amp; <i>yeast</i></title><p>a<b/></p><year>1 &lt; 2</year></art>';

test.each([
  ["text", "CO2 & yeast", "a"],
  ["xml", "CO<sub>2</sub> &amp; <i>yeast</i>", "a<b/>"],
])("mixed content can be one string of %s", (mixed, title, p) => {
  expect(parseDocument(ARTICLE).toObject({ mixed })).toEqual({
    title: { "@k": "1", "#text": title },
    p,
    year: "1 < 2",
  });
});

test("taking mixed content apart is a warning for each name, unless it was asked for", () => {
  const convert = (mixed) =>
    warningsOf((options) =>
      parseDocument(ARTICLE.replace("<p>", "<p>b<b/></p><p>"), options).toObject({ mixed }),
    );
  expect([convert(undefined), convert("parts")]).toMatchObject([
    [{ code: "mixed-content", column: 20 }, { code: "mixed-content" }],
    [],
  ]);
});

test("with namespaces, an object makes the same element again", () => {
  const root = parseDocument('<r xmlns="urn:1" xmlns:p="urn:2"><a p:k="1"><p:b>x</p:b><c xmlns=""/></a></r>');
  const object = root.find("a").toObject({ namespaces: true });
  expect(object).toEqual({
    "@xmlns": "urn:1",
    "@xmlns:p": "urn:2",
    "@p:k": "1",
    "p:b": "x",
    c: { "@xmlns": "" },
  });
  const again = XmlElement.fromObject("a", object);
  expect([again.toXml(), again.find("Q{urn:2}b").text]).toEqual([root.find("a").toXml(), "x"]);
});

test("fromObject is the reverse of toObject", () => {
  forAll([documentWithoutDtd], (xml) => {
    const options = { namespaces: true, mixed: "parts" };
    const object = parseDocument(xml.replace("1.1", "1.0"), { onWarning() {} }).toObject(options);
    expect(XmlElement.fromObject("a", object).toObject(options)).toEqual(object);
  });
});

test("fromObject takes numbers and booleans, leaves out null, and keeps the places in an array", () => {
  const value = {
    "@id": 7,
    "@no": null,
    paid: false,
    none: undefined,
    n: [1, null, { "#text": 0, "@u": "kg" }],
  };
  expect(XmlElement.fromObject("a", value).toXml()).toBe(
    '<a id="7"><paid>false</paid><n>1</n><n/><n u="kg">0</n></a>',
  );
});

test("fromObject refuses what has no form in XML", () => {
  const loop = {};
  loop.b = loop;
  for (const value of [[1], { b: [[1]] }, { b: new Set() }, { "@k": {} }, { b: () => 1 }, loop]) {
    expect(errorOf(() => XmlElement.fromObject("a", value)).code).toBe("bad-argument");
  }
});

test("a clone is the same, and shares nothing", () => {
  const b = parseDocument('<a xmlns:p="urn:1" id="1"><p:b k="1"><c>x</c><!--n--></p:b></a>').find("b");
  const [xml, copy] = [b.toXml(), b.clone()];
  expect([copy.toXml(), copy.line, copy.find("../@id"), copy.find("c").find("..")]).toEqual([
    xml,
    1,
    "1",
    copy,
  ]);
  copy.attributes.k = copy.find("c").text = copy.children[1].text = "new";
  expect(b.toXml()).toBe(xml);
});

test("in a parsed document, a path goes anywhere from any element", () => {
  const root = parseDocument("<r><buyer>Oy</buyer><line/><secret/></r>", { stages: [drop("secret")] });
  const line = root.find("*[last()]");
  expect([line.name, line.find("../buyer").text, line.find("..")]).toEqual(["line", "Oy", root]);
  expect(errorOf(() => parseDocument("<r/>", { stages: [drop("r")] })).code).toBe("no-root");
});

describe("the options that shape it", () => {
  const I = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
  const convert = (xml, options) => {
    let value;
    const warnings = warningsOf((run) => (value = parseDocument(xml, run).toObject(options)));
    return [value, ...warnings.map(({ code }) => code)];
  };
  const list = (...children) => ({ "#children": children });

  test.each([
    [
      "<r k=' 1 '><a>\n x\u00A0 </a><b k='1'> </b></r>",
      { trim: true },
      { "@k": " 1 ", a: "x\u00A0", b: { "@k": "1" } },
    ],
    ["<p> a <b> x </b> </p>", { trim: true, mixed: "text" }, "a  x"],
    ["<p> a <b> x </b> c </p>", { trim: true, ordered: true }, list("a ", { b: "x" }, " c")],
    [
      `<r ${I}><a i:nil="true"/><a i:nil=" 1 " i:type="t"/><a>x</a></r>`,
      { nil: true },
      { a: [null, null, "x"] },
    ],
    [`<r ${I} i:nil="false">x</r>`, { nil: true }, { "@i:nil": "false", "#text": "x" }],
    ['<r xmlns:xsi="other" xsi:nil="true"/>', { nil: true }, { "@xsi:nil": "true" }],
    [
      '<r xmlns="u" xmlns:p="u" xml:lang="fi"><a/><p:a/></r>',
      { localNames: true, namespaces: true },
      { "@xmlns": "u", "@xmlns:p": "u", "@lang": "fi", a: ["", ""] },
    ],
    ['<r xmlns:p="u"><p:a/><p:b/></r>', { localNames: true, arrays: ["a", "p:b"] }, { a: [""], b: [""] }],
    [
      "<r><t>&lt;b&gt;</t><t k='1'><b/> <!--c--></t><t/></r>",
      { xml: ["t"] },
      { t: ["&lt;b&gt;", { "@k": "1", "#text": "<b/> <!--c-->" }, ""] },
    ],
    ["<p>a<t>&lt;<b>c</b></t></p>", { xml: ["t"], mixed: "text" }, "a<c"],
    [
      "<r><d k='1'>\n <a>1</a> <b/><a>2</a>\n</d><d>x</d></r>",
      { ordered: ["d"] },
      { d: [{ "@k": "1", ...list({ a: "1" }, { b: "" }, { a: "2" }) }, "x"] },
    ],
    ["<p>a<!--c-->b<i/></p>", { ordered: ["p"], mixed: "text" }, list("ab", { i: "" })],
    ["<r><p>a<i/></p></r>", { ordered: true, mixed: "xml" }, list({ p: "a<i/>" })],
    ["<p><s><a/> <b/></s>x</p>", { ordered: true }, list({ s: list({ a: "" }, " ", { b: "" }) }, "x")],
    ["<p><a/>&#32;<b/></p>", { ordered: true }, list({ a: "" }, " ", { b: "" })],
    [
      "<p xml:space='preserve'><s> <a/></s></p>",
      { ordered: true },
      { "@xml:space": "preserve", ...list({ s: list(" ", { a: "" }) }) },
    ],
    ["<html> <p><b/> <i/></p></html>", { ordered: true }, list({ p: list({ b: "" }, " ", { i: "" }) })],
    [
      "<r><o><l/></o><o k='1'/><o>\n</o><o>x</o><l/></r>",
      { arrays: ["o/l"] },
      { o: [{ l: [""] }, { "@k": "1", l: [] }, { l: [] }, { l: [], "#text": "x" }], l: "" },
    ],
    ["<r><a/><b/><a/></r>", { ordered: false }, { a: ["", ""], b: "" }],
    ["<p><s><a/><b/><a/></s>x</p>", { mixed: "text" }, "x"],
  ])("%j with %j", (xml, options, expected) => {
    expect(convert(xml, options)).toEqual([expected]);
  });

  test.each([
    ["<r><a/><b/><a/></r>", {}, { a: ["", ""], b: "" }, "lost-order"],
    ['<r xmlns:p="u"><a/><p:a>1</p:a></r>', { localNames: true }, { a: ["", "1"] }, "name-clash"],
    ['<r xmlns:p="u" k="1" p:k="2"/>', { localNames: true }, { "@k": ["1", "2"] }, "name-clash"],
    [`<r ${I} i:nil="true" unit="kg"/>`, { nil: true }, null, "left-out"],
    [`<r ${I} i:nil="true">x</r>`, { nil: true }, null, "left-out"],
    ["<r><o><l/></o></r>", { arrays: ["r/o/l"] }, { o: { l: "" } }, "never-matches"],
  ])("%s with %j gets a warning", (xml, options, ...expected) => {
    expect(convert(xml, options)).toEqual(expected);
  });

  test("a lost order is told once for each name, with its place and its remedy", () => {
    const xml = `<r>\n${"<d><a/><b/><a/></d>".repeat(2)}</r>`;
    expect(warningsOf((run) => parseDocument(xml, run).toObject()).map(({ message }) => message)).toEqual([
      expect.stringMatching(/^2:1: <d> .* set `ordered`$/),
    ]);
  });

  test("nil is found in an element that a user made", () => {
    const a = new XmlElement("a", { "n:nil": "true" });
    const root = new XmlElement("r", { "xmlns:n": I.split('"')[1] }, [a]);
    expect([root.toObject({ nil: true }).a, a.toObject({ nil: true })]).toEqual([null, null]);
  });
});

test.each([
  ['<r xmlns:p="u"><a/><p:a/></r>', "a and p:a"],
  ['<r xmlns:p="u" k="1" p:k="2"/>', "k and p:k"],
  ['<r><a xmlns="u"/><a xmlns="v"/></r>', "{u}a and {v}a"],
])("the warning of a clash in %s names both", (input, names) => {
  const [warning] = warningsOf((options) => parseDocument(input, options).toObject({ localNames: true }));
  expect(warning.message).toContain(`share one key: ${names}; to tell them apart`);
});
