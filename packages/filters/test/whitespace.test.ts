import { joinText, stripWhitespace, transform, transformString, update } from "xmlpipe";
import { collect, cut, logOf, PARSERS, through, warningsOf } from "../../../test/support";
import { anyDocument, forAll } from "../../../test/support/documents";

const indent = (xml) => transformString(xml, [], { output: { indent: true } });

test("white space between elements is removed, or replaced by indentation", () => {
  const xml = "<a> <b>\n<c/> <!--x--></b> <d>text</d> </a>";
  expect(through(xml, stripWhitespace())).toBe("<a><b><c/><!--x--></b><d>text</d></a>");
  expect(indent(xml)).toBe("<a>\n  <b>\n    <c/>\n    <!--x-->\n  </b>\n  <d>text</d>\n</a>\n");
});

test.each([
  ["text first", "<p>x <b><i/></b> <b/> </p>"],
  ["text last", "<p> <b> <i/> </b> <b/>x</p>"],
  ["text after a thousand elements", `<p>${"<b/> ".repeat(1000)}x</p>`],
  ["CDATA", "<p><b/><![CDATA[ ]]></p>"],
  ["preserved space", '<p xml:space="preserve"> <b><i/> </b></p>'],
  ["only white space", "<p> \n </p>"],
])("an element with %s is left as it is", (_, element) => {
  // At each distance from the start, so that it also lies across the edge of what is held back.
  for (const before of [0, 2700, 5400]) {
    const xml = `<a>${"<c/>".repeat(before)} ${element} </a>`;
    expect(through(xml, stripWhitespace())).toContain(`${element}</a>`);
    expect(indent(xml)).toContain(`\n  ${element}\n</a>`);
  }
});

test('xml:space="default" ends preserved space', () => {
  expect(through('<a xml:space="preserve"> <b xml:space="default"> <c/> </b> </a>', stripWhitespace())).toBe(
    '<a xml:space="preserve"> <b xml:space="default"><c/></b> </a>',
  );
});

test("stripping does not depend on chunks, and undoes indenting", () => {
  forAll([anyDocument], (xml) => {
    const stripped = logOf(xml, { stages: [stripWhitespace()] });
    expect(logOf(xml, { stages: [stripWhitespace()], size: 1 })).toEqual(stripped);
    expect(logOf(indent(xml), { stages: [stripWhitespace()] })).toEqual(stripped);
  });
});

describe.each(PARSERS)("on %s, no word is joined or split", (_, parser) => {
  const XHTML = 'xmlns="http://www.w3.org/1999/xhtml"';
  const both = (xml, options = {}, mixedContent = undefined, stages = []) => [
    transformString(xml, [...stages, stripWhitespace({ mixedContent })], { parser, ...options }),
    transformString(xml, stages, { parser, ...options, output: { indent: true, mixedContent } }),
  ];
  const WORDS = "<b>un</b><i>done</i> <b>now</b>";

  test.each([
    ["what the DTD declares mixed", `<!DOCTYPE r [<!ELEMENT p (#PCDATA|b|i)*>]><r><p>${WORDS}</p></r>`],
    ["an XHTML paragraph", `<body ${XHTML}><p>${WORDS}</p></body>`],
    ["an XHTML element with inline children", `<body ${XHTML}><div>${WORDS}</div></body>`],
    ["HTML without its namespace", `<html><li>${WORDS}</li></html>`],
    ["SVG text", `<svg xmlns="http://www.w3.org/2000/svg"><text>${WORDS}</text></svg>`],
  ])("in %s", (_, xml) => {
    expect(both(xml)).toEqual([expect.stringContaining(WORDS), expect.stringMatching(`\n  <\\w+>${WORDS}`)]);
  });

  test.each(["&#32;", "&#x00000020;", "&sp;", "&given;"])("around the reference %s", (space) => {
    const xml = `<!DOCTYPE r [<!ENTITY sp " ">]><r><p>${WORDS.replace(" ", space)}</p></r>`;
    for (const stages of [[], [joinText()], [update("p", () => {})]]) {
      expect(both(xml, { entities: { given: " " } }, undefined, stages)).toEqual(
        Array(2).fill(expect.stringContaining(`<p>${WORDS}</p>`)),
      );
    }
  });

  test.each(["para", "x:para", "{urn:x}para"])("in an element that is named as %s", (name) => {
    const xml = `<r xmlns:x="urn:x"><x:para>${WORDS}</x:para></r>`;
    expect(both(xml, {}, [name])).toEqual([xml, expect.stringContaining(`\n  <x:para>${WORDS}`)]);
  });

  test.each([
    WORDS,
    "<b><i>un</i></b>done\n",
    "un<b><i>done</i></b>",
    " <b><i>un</i></b><b><i>done</i></b> ",
  ])("in the fragment %p", (xml) => expect(both(xml, { fragment: true })).toEqual([xml, xml]));
});

test("a fragment's records are indented if each has a line of its own", () => {
  const output = transformString("<r><a/></r>\n<r><a/></r>\n", [], { fragment: true, output: { indent: 1 } });
  expect(output).toBe("<r>\n <a/>\n</r>\n<r>\n <a/>\n</r>\n");
});

test.each([Infinity, 1])(
  "text on other lines of a fragment does not count, in chunks of %d",
  async (size) => {
    const xml = "a\n<r><a/></r> \nb\nc<r><a/></r>\n<r><a/></r>d\n";
    const chunks = await collect(transform(cut(xml, size), [], { fragment: true, output: { indent: 1 } }));
    expect(String(Buffer.concat(chunks))).toBe(xml.replace("<a/>", "\n <a/>\n"));
  },
);

test("text that comes later than the look-ahead is a warning", () => {
  const xml = `<p>${"<b/> ".repeat(10_000)}x<b/>y</p>`;
  const strip = (mixedContent) =>
    warningsOf((options) => transformString(xml, [stripWhitespace({ mixedContent })], options));
  expect([strip([]), strip(["p"])]).toMatchObject([[{ code: "late-text", remedies: [{ value: "p" }] }], []]);
});

test.each([
  ['<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2">', "source"],
  ['<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0">', "target"],
  ["<xliff>", "seg-source"],
  ["<tmx>", "seg"],
  ["<resources>", "string"],
  ["<resources>", "item"],
  ['<book xmlns="http://docbook.org/ns/docbook">', "para"],
])("in %s, the spaces between the inline elements of %s are text", (root, name) => {
  const line = `<${name}><x/> <x/><x/></${name}>`;
  const xml = `<other> <${name}> <x/> </${name}> </other>${root} ${line} </${/\w+/.exec(root)[0]}>`;
  const options = { multipleDocuments: true };
  expect(transformString(xml, [stripWhitespace()], options)).toContain(
    `<other><${name}><x/></${name}></other>\n${root}${line}</`,
  );
  expect(transformString(xml, [], { ...options, output: { indent: 2 } })).toContain(`${root}\n  ${line}\n</`);
});

test("indenting and stripping warn once of a signature", () => {
  const signature = '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/>';
  const codes = (input, stages, output) =>
    warningsOf((options) => transformString(input, stages, { ...options, output })).map(({ code }) => code);
  expect(codes(`<a>${signature}${signature}</a>`, [], { indent: true })).toEqual(["broken-signature"]);
  expect(codes(`<a>${signature}</a>`, [stripWhitespace()], {})).toEqual(["broken-signature"]);
  expect(codes("<a><Signature/></a>", [stripWhitespace()], {})).toEqual([]);
});
