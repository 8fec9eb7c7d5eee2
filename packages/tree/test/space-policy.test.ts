import { parseDocument, parseObject, records, xml, XmlDocument } from "xmlpipe";
import { collect, warningsOf } from "../../../test/support";

const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
const XLIFF = 'xmlns="urn:oasis:names:tc:xliff:document:1.2"';
const SIGNATURE = '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo/></Signature>';

function edited(input, change, options = {}) {
  const document = XmlDocument.parse(input, options);
  change(document.root);
  return document.toXml();
}

test.each([
  [`<body ${XHTML}>`, "<p><b>un</b><i>done</i></p>"],
  [`<body ${XHTML}>`, "<pre><code>let a;</code></pre>"],
  ['<TEI xmlns="http://www.tei-c.org/ns/1.0">', "<note><hi>un</hi><hi>done</hi></note>"],
  [
    '<book xmlns="http://docbook.org/ns/docbook">',
    "<entry><option>-f</option><replaceable>X</replaceable></entry>",
  ],
  ["<resources>", "<string><b>Bold</b></string>"],
  ["<r>", "<n><a/><![CDATA[ ]]></n>"],
  ["<r>", `<signed><a><b/></a><c>${SIGNATURE}</c></signed>`],
])("in %s, a new %s gets a line and nothing inside", (root, added) => {
  const end = `\n</${/\w+/.exec(root)[0]}>`;
  const result = edited(`${root}\n  <x/>${end}`, (r) => r.append(xml([added])));
  expect(result).toBe(`${root}\n  <x/>\n  ${added}${end}`);
});

test.each([
  ["a known name", `<r ${XHTML}>\n  <p/>\n</r>`, {}],
  ["the DTD", "<!DOCTYPE r [<!ELEMENT p (#PCDATA|x)*>]><r>\n  <p/>\n</r>", {}],
  [
    "DocBook's public id",
    '<!DOCTYPE r PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "d.dtd"><r>\n <para>\n  <p/>\n </para>\n</r>',
    {},
  ],
  ["mixedContent", "<r>\n  <p/>\n</r>", { mixedContent: ["p"] }],
  ["an ancestor's text", "<r>\n  <p/>\n words</r>", {}],
  ["layout: false", "<r>\n  <p/>\n</r>", { layout: false }],
])("%s keeps white space out of an empty element", async (_, input, options) => {
  const append = (root) => (root.find(".//p").append(xml`<x>H</x>`), root.find(".//p").text);
  const [record] = await collect(records(input, "/*", options));
  const roots = [XmlDocument.parse(input, options).root, parseDocument(input, options), record];
  expect(roots.map(append)).toEqual(["H", "H", "H"]);
});

test("a Signature gets no line, since that would be part of what it signs", () => {
  expect(edited("<r>\n  <a/>\n</r>", (r) => r.append(xml([SIGNATURE])))).toBe(
    `<r>\n  <a/>\n${SIGNATURE}</r>`,
  );
});

test("a moved element keeps the white space that was content where it came from", () => {
  const from = (input) => XmlDocument.parse(input).find("//u");
  const moved = (element) => edited("<r>\n\t<x/>\n</r>", (r) => r.append(element));
  expect(moved(from("<!DOCTYPE s [<!ELEMENT u (#PCDATA|g)*>]><s><u><g/></u></s>"))).toContain("<u><g/></u>");
  expect(moved(from("<s>text <u>\n<g/>\n</u></s>"))).toContain("<u>\n<g/>\n</u>");
  expect(moved(from("<s xml:space='preserve'><u><g/></u></s>").clone())).toContain("<u><g/></u>");
  expect(moved(from("<s><u>\n<g/>\n</u></s>"))).toContain("<u>\n\t\t<g/>\n\t</u>");
});

test.each(["<q><b>un</b><i>done</i></q>", "<q>\n<b>un</b>\n</q>"])(
  "%j keeps its text however it leaves a paragraph",
  (q) => {
    const find = () => parseDocument(`<p>t ${q}</p>`).find("q");
    for (const content of [find().clone(), xml`<w>${find()}</w>`, xml`<w>${find()}</w>`.clone()]) {
      expect(edited("<r>\n  <x/>\n</r>", (r) => r.append(content))).toContain(q);
    }
    expect(find().toXml({ indent: 2 })).toBe(`${q}\n`);
  },
);

test("a reference in a template makes its element mixed content", () => {
  const result = edited("<r>\n  <x/>\n</r>", (r) => r.append(xml`<c><d>un</d>&#10;<e>done</e></c>`));
  expect(parseDocument(result).find("c").text).toBe("un\ndone");
});

test("text that comes in a second call takes back the lines of the first", () => {
  const result = edited("<r>\n  <t/>\n</r>", (r) => {
    r.find("t").append(xml`<b><i>un</i></b>`);
    r.find("t/b").after("done");
  });
  expect(result).toBe("<r>\n  <t><b><i>un</i></b>done</t>\n</r>");
});

test("a long list is laid out again once its only inline element has gone", () => {
  const result = edited(`<html>${"\n  <div/>".repeat(100)}\n  <br/>\n</html>`, (r) => {
    r.find("div").remove();
    r.find("br").remove();
    r.append(xml`<nav/>`);
  });
  expect(result).toMatch(/<div\/>\n {2}<nav\/>\n<\/html>$/);
});

test("remove leaves white space that was a reference as it was written", () => {
  expect(edited("<r>&#10;<a/>&#10;<b/>&#10;</r>", (r) => r.find("a").remove())).toBe(
    "<r>&#10;&#10;<b/>&#10;</r>",
  );
});

test("a saved document has the white space of its tree where that is content", () => {
  const document = XmlDocument.parse('<r xml:space="preserve">\n\t<a/>\n\t<b/>\n</r>');
  document.root.prepend("\n");
  document.root.children.reverse();
  expect(parseDocument(document.toXml()).text).toBe(document.root.text);
});

test("children that are filtered by hand take their lines along, unless layout is false", () => {
  const filter = (r) => (r.children = r.children.filter((child) => child.name !== "a"));
  expect(edited("<r>\n <a/>\n <b/>\n</r>", filter)).toBe("<r>\n <b/>\n</r>");
  expect(edited("<r>\n <a/>\n <b/>\n</r>", filter, { layout: false })).toBe("<r>\n \n <b/>\n</r>");
});

test("an element that is indented alone still knows what its document says of text", () => {
  const string = parseDocument("<resources><string><b>Bold</b></string></resources>").find("string");
  expect(string.toXml({ indent: 2 })).toBe("<string><b>Bold</b></string>\n");
  const document = XmlDocument.parse("<r><t><b/></t></r>", { mixedContent: ["t"] });
  expect(document.toXml({ indent: 2 })).toBe("<r>\n  <t><b/></t>\n</r>\n");
});

describe.each([
  [
    "toObject",
    (input, { mixedContent, onWarning, ...options }) =>
      parseDocument(input, { mixedContent, onWarning }).toObject(options),
  ],
  ["parseObject", parseObject],
])("%s", (_, convert) => {
  test.each([
    [`<source ${XLIFF}><x>un</x> <x>done</x></source>`, {}],
    ["<!DOCTYPE t [<!ELEMENT t (#PCDATA|x)*>]><t><x>un</x> <x>done</x></t>", {}],
    ["<t><x>un</x> <x>done</x></t>", { mixedContent: ["t"] }],
    ["<t><x>un</x><![CDATA[ ]]><x>done</x></t>", {}],
    ["<t><x>un</x>&#32;<x>done</x></t>", {}],
  ])("keeps the space between words in %s, or warns", (input, options) => {
    const [warning] = warningsOf((more) => convert(input, { ...options, ...more }));
    expect(warning.message).toMatch(/has significant white space between its children/);
    expect(convert(input, { ...options, mixed: "text" })).toBe("un done");
    expect(convert(input, { ...options, mixed: "xml" })).toBe("<x>un</x> <x>done</x>");
    expect(convert(input, { ...options, ordered: true })["#children"][1]).toBe(" ");
  });

  test("makes no string of elements that stand on lines, and warns only of lines between words", () => {
    const told = (input) => warningsOf((options) => convert(input, { ...options, mixed: "text" })).length;
    const page = "<html>\n <body>\n  <img/>\n </body>\n</html>";
    expect(convert(page, { mixed: "text" })).toEqual({ body: { img: "" } });
    expect([told(page), told("<html><p>\n<b>a</b>\n<i>b</i>\n</p></html>")]).toEqual([0, 1]);
  });

  test("warns of a space under xml:space, but not of whole lines", () => {
    const count = (space) =>
      warningsOf((options) => convert(`<d xml:space="preserve"><v/>${space}<c/></d>`, options)).length;
    expect([count(" "), count("\n  ")]).toEqual([1, 0]);
  });
});

test("indenting leaves a DTD's mixed content alone, also where xml:space overrides a default of preserve", () => {
  const dtd = '<!DOCTYPE r [<!ELEMENT p (#PCDATA|b)*><!ATTLIST p xml:space (default|preserve) "preserve">]>';
  const p = '<p xml:space="default"><b>x</b><b>y</b></p>';
  expect(parseDocument(`${dtd}<r>${p}</r>`).toXml({ indent: 2 })).toContain(p);
});
