import { transformString, unique, XmlDocument } from "xmlpipe";
import { checked, errorOf, warningsOf } from "../../../test/support";
import { forAll, laidOutDocument } from "../../../test/support/documents";

const run = (input, stage, options = {}) => transformString(input, checked([stage]), options);

describe.each([
  ["an expression", "@k"],
  ["a function", (element) => element.attributes.k],
])("with %s as the key,", (_, key) => {
  test.each([
    ["the first stays", '<r><a k="1">x</a><b><a k="1">y</a></b></r>', '<r><a k="1">x</a><b/></r>'],
    ["matches without a key stay", '<r><a/><a/><a k=""/><a k=""/></r>', '<r><a/><a/><a k=""/></r>'],
    ["the outer one is the first", '<a k="1"><a k="1"/>x</a>', '<a k="1">x</a>'],
    [
      "a key inside a dropped match does not count",
      '<r><a k="1"/><a k="1"><a k="2"/></a><a k="2"/></r>',
      '<r><a k="1"/><a k="2"/></r>',
    ],
    [
      "a repeat takes its line",
      '<r>\n <a k="1"/>\n <a k="1"/>\n <a k="1"/> \n</r>',
      '<r>\n <a k="1"/>\n</r>',
    ],
    ["words keep their spaces", '<r><a k="1"/> x <a k="1"/> y</r>', '<r><a k="1"/> x  y</r>'],
  ])("%s", (_, input, expected) => {
    expect(run(input, unique("a", key))).toBe(expected);
  });

  test("each document starts afresh", () => {
    const input = '<r><a k="1"/></r>\n<r><a k="1"/></r>';
    expect(run(input, unique("a", key), { multipleDocuments: true })).toBe(input);
  });
});

test("a key may look at content and at ancestors, and numbers go by value", () => {
  expect(run("<r><a><n>1</n></a><a><n>1.0</n></a></r>", unique("a", "number(n)"))).toBe(
    "<r><a><n>1</n></a></r>",
  );
  expect(run("<r><g><a/><a/><id>1</id></g><g><a/><id>2</id></g></r>", unique("a", "../id"))).toBe(
    "<r><g><a/><id>1</id></g><g><a/><id>2</id></g></r>",
  );
});

test("a key of attributes holds no element", () => {
  const input = `<r><a k="1">${"<b/>".repeat(1000)}</a></r>`;
  expect(run(input, unique("a", "@k"), { limits: { maxRecordLength: 10 } })).toBe(input);
});

test("a key that no match has is a warning, and one that is no key an error", () => {
  const [warning] = warningsOf((options) => run("<r><a k='1'/></r>", unique("a", "k"), options));
  expect(warning.message).toBe(
    "the key k has no value for any match, so nothing changes; write it as seen from the match, as in @id",
  );
  expect(
    errorOf(() =>
      run(
        "<a/>",
        unique("a", () => ({})),
      ),
    ).code,
  ).toBe("bad-option");
  expect(errorOf(() => unique("a", 1)).code).toBe("bad-argument");
  expect(errorOf(() => unique("a", "@k +")).code).toBe("bad-path");
  expect(errorOf(() => unique("a", "position()")).message).toMatch(
    /asks for a position.*use count\(preceding-sibling/,
  );
});

test("it gives what removing the repeats from a document gives", () => {
  forAll([laidOutDocument.filter((input) => !input.includes("words"))], (input) => {
    const document = XmlDocument.parse(input);
    const seen = new Set();
    for (const b of document.findAll("//b[@k]")) if (seen.size === seen.add(b.attributes.k).size) b.remove();
    const lines = (text) => text.split(/\s*\n/);
    const output = run(input, unique("b", "@k"), { output: { preserve: true }, onWarning() {} });
    expect(lines(output)).toEqual(lines(document.toXml()));
    expect(output.split("\n").length).toBe(document.toXml().split("\n").length);
  });
});
