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
    const object = parseDocument(xml.replace("1.1", "1.0")).toObject(options);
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
