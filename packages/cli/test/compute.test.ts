import fc from "fast-check";
import { parseDocument, transformString, XmlDocument } from "xmlpipe";
import { compute } from "../src/filter/compute";
import { checked, errorOf, warningsOf } from "../../../test/support";
import { documentWithoutDtd, forAll } from "../../../test/support/documents";

const run = (input, path, expression, options = {}) =>
  transformString(input, checked([compute(path, expression, { variables: { v: "$" } })]), options);

test.each([
  ["a", ". * 2", "<r><a>1</a><a>0.0000001</a></r>", "<r><a>2</a><a>0.0000002</a></r>"],
  ["a/@k", "concat($v, .)", '<r><a k="1"/><a/></r>', '<r><a k="$1"/><a k="$"/></r>'],
  ["@k", "name(..)", '<r><a k="1"/><a/></r>', '<r><a k="a"/><a/></r>'],
  ["a/@x | a/@y", "name()", '<a y="1"/>', '<a y="y" x="x"/>'],
  ["a/@*", "../@x + ../@y", '<a x="1" y="2"/>', '<a x="3" y="3"/>'],
  ["(//a)[2]/@k", "/r/@id", '<r id="1"><a/><a/></r>', '<r id="1"><a/><a k="1"/></r>'],
  ["r/@n", "count(../a)", "<r><a/><a/></r>", '<r n="2"><a/><a/></r>'],
  ["sum", "../a + ../b", "<r><a>1</a><sum/><b>2</b></r>", "<r><a>1</a><sum>3</sum><b>2</b></r>"],
  ["a/text()", "upper-case(.)", "<a>x<b>y</b>z</a>", "<a>X<b>y</b>Z</a>"],
  ["comment()", "normalize-space()", "<a><!-- c --></a>", "<a><!--c--></a>"],
  ["a/@k", "'<'", "<a/>", '<a k="&lt;"/>'],
])("%s=%s in %s", (path, expression, input, expected) => {
  expect(run(input, path, expression)).toBe(expected);
});

test("a value that is missing or no number is a warning at its place", () => {
  const told = (expression) =>
    warningsOf((options) => run('<r>\n<a k="x"/></r>', "a/@k", expression, options)).map(
      ({ message }) => message.split("; to leave such matches alone")[0],
    );
  expect([told("nothing"), told(". + 1")]).toEqual([
    ["2:1: nothing selects nothing here, so the value is empty"],
    ["2:1: . + 1 gives NaN here"],
  ]);
});

test("it holds a record at most, and a parent only if the expression asks about that", () => {
  const input = `<r id="1">${"<a><b>2</b></a>".repeat(1000)}</r>`;
  const options = { limits: { maxRecordLength: 50 } };
  expect(run(input, "a/@k", "../b * /r/@id", options)).toBe(input.replaceAll("<a>", '<a k="2">'));
  expect(errorOf(() => run(input, "a/@k", "count(../../a)", options)).message).toContain("maxRecordLength");
});

test("each value is what a document gives for that match", () => {
  const paths = fc.constantFrom("//b", "/*/*[1]", "//*[@t]", "//b | //c", "//c/..", "//*[last()]");
  const expressions = fc.constantFrom(
    "count(*)",
    ".",
    "name(..)",
    "following-sibling::*[1]",
    "count(//b)",
    "../@t",
  );
  forAll([documentWithoutDtd, paths, expressions], (input, path, expression) => {
    const expected = XmlDocument.parse(input)
      .findAll(path)
      .map((match) => match.evaluate(`string(${expression})`));
    const fromAttribute = expression.replace(/^(\w+\()?(?!\/|count\(\/)/, "$1../");
    const output = run(input, `(${path})/@new`, fromAttribute, { onWarning() {} });
    expect(parseDocument(output).evaluate("//@new")).toEqual(expected);
  });
});

test.each([
  ["19.99", ". div 0", "gives Infinity"],
  ["1", "concat(-. div 0, '')", "meets -Infinity"],
  ["12345678901234567890", ". + 1", "12345678901234567890 has more than the 15 digits"],
  ["12345678901234567891", ". mod 10", "may be inexact"],
  ["0.12345678901234567891", ". * 1", "may be inexact"],
  ["9007199254740991", ". + 2", "may be inexact"],
  ["1234567890.123456789", "sum(../p)", "may be inexact"],
  ["3.14159265358979323846", "round(.)", null],
  ["0000000001.50000000000000", ". * 2", null],
  ["12345678901234567890", "concat(., 'x')", null],
])("with %s, %s warns: %s", (value, expression, words) => {
  const warnings = warningsOf((options) => run(`<r><p>${value}</p></r>`, "p", expression, options));
  expect(warnings.map(({ fault }) => fault)).toEqual(words === null ? [] : [expect.stringContaining(words)]);
});
