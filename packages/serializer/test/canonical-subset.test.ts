import { parseDocument, transformString, XmlSerializer } from "xmlpipe";
import { errorOf } from "../../../test/support";

const inner = (xml, method) => parseDocument(xml).find(".//e").toXml({ method });

test("version 1.1 inherits xml:lang and xml:space, and no other xml: attribute", () => {
  const xml =
    '<r xml:id="r" xml:lang="fi" xml:other="o" k="1"><q xml:lang="sv" xml:space="preserve"><e/></q></r>';
  expect(inner(xml, "c14n")).toBe('<e xml:id="r" xml:lang="sv" xml:other="o" xml:space="preserve"></e>');
  expect(inner(xml, "c14n11")).toBe('<e xml:lang="sv" xml:space="preserve"></e>');
  expect(inner('<r xml:lang="fi"><e xml:id="e" xml:lang=""/></r>', "c14n11")).toBe(
    '<e xml:id="e" xml:lang=""></e>',
  );
});

test.each([
  [["http://h/a/b", "../c/", "d"], "http://h/c/d"],
  [["http://h/a/b", null], "http://h/a/b"],
  [["http://h", "a"], "http://h/a"],
  [["http://h/a?q", ""], "http://h/a?q"],
  [["http://h/a?q", "?r#f"], "http://h/a?r"],
  [["http://h/a/b", "/c/./d"], "http://h/c/d"],
  [["http://h/a", "//g/b"], "http://g/b"],
  [["http://h/a", "urn:x"], "urn:x"],
  [["http://h/a", "../../b"], "http://h/b"],
  [["a/b", "..", "..", "x"], "../x"],
  [["..", ".."], "../../"],
  [["a//b/", "./c/."], "a/b/c/"],
  [["a/", "..b/c.."], "a/..b/c.."],
  [["a/", "../"], undefined],
])("version 1.1 joins the bases %j", (bases, expected) => {
  const tags = bases.map((base) => (base === null ? "<e>" : `<e xml:base="${base}">`));
  const element = parseDocument(tags.join("") + "</e>".repeat(tags.length)).find(".//e[not(e)]");
  expect(parseDocument(element.toXml({ method: "c14n11" })).attributes["xml:base"]).toBe(expected);
});

test("both versions are the same for a whole document, and are always UTF-8", () => {
  const xml = '<?p?><r xml:base="" b="1" a="2"><e xml:base="../a"/></r>';
  const [first, second] = ["c14n", "c14n11"].map((method) =>
    transformString(xml, [], { output: { method } }),
  );
  expect(second).toBe(first);
  expect(parseDocument(xml).toXml({ method: "c14n11" })).toBe(first.replace("<?p?>\n", ""));
  expect(errorOf(() => new XmlSerializer(() => {}, { method: "c14n11", encoding: "latin1" })).code).toBe(
    "bad-option",
  );
});

test("bases that would take very long to join are refused", () => {
  const xml = `${'<r xml:base="a/">'.repeat(5000)}<e/>${"</r>".repeat(5000)}`;
  expect(errorOf(() => inner(xml, "c14n11")).code).toBe("limit-exceeded");
});
