import fc from "fast-check";
import { drop, parseDocument, sortBy, transformString, unique } from "xmlpipe";
import { checked, errorOf, warningsOf } from "../../../test/support";
import { withinSteps } from "../../../test/support/counted-build";
import { anyDocument, forAll, laidOutDocument } from "../../../test/support/documents";

const run = (input, stages, options = {}) =>
  transformString(input, checked([stages].flat()), { output: { preserve: true }, ...options });
const order = (keys, key) =>
  parseDocument(run(`<r>${keys.map((text) => `<a>${text}</a>`).join("")}</r>`, sortBy("a", key))).findAll(
    "a/text()",
  );

test("text goes by code points, numbers by value, and what has no key comes first", () => {
  expect(order(["b", "🌲", "a", "\uFFFD", "B", "10", "9"], ".")).toEqual([
    "10",
    "9",
    "B",
    "a",
    "b",
    "\uFFFD",
    "🌲",
  ]);
  expect(order(["10", "y", "9", "-1", "x"], "number(.)")).toEqual(["y", "x", "-1", "9", "10"]);
  expect(order(["1", "3", "2"], "-.")).toEqual(["3", "2", "1"]);
  expect(order(["bb", "cc", "a", "aa"], (a) => a.text.length)).toEqual(["a", "bb", "cc", "aa"]);
});

test.each([
  ["other children keep their places", "<r><b/>&#65;<x/><a/>t</r>", "<r><a/>&#65;<x/><b/>t</r>"],
  [
    "each list is sorted by itself",
    "<r><b><b/><a/></b><a><b/><a /></a></r>",
    "<r><a><a /><b/></a><b><a/><b/></b></r>",
  ],
  [
    "comments above and behind move along",
    "<r>\n <b/> <!--b-->\n <!--a1-->\n <!--a2-->\n <a/>\n</r>",
    "<r>\n <!--a1-->\n <!--a2-->\n <a/>\n <b/> <!--b-->\n</r>",
  ],
  [
    "a heading and a comment on the parent's line stay",
    "<r> <!--r-->\r\n <!--head-->\r\n\r\n <b/>\r\n <a/>\r\n</r>",
    "<r> <!--r-->\r\n <!--head-->\r\n\r\n <a/>\r\n <b/>\r\n</r>",
  ],
  [
    "a root stays behind its prolog",
    "<!--c-->\n<!DOCTYPE b>\n<b/>\n<!--d-->",
    "<!--c-->\n<!DOCTYPE b>\n<b/>\n<!--d-->",
  ],
])("%s", (_, input, expected) => {
  for (const key of ["name()", (element) => element.name])
    expect(run(input, sortBy("a | b", key))).toBe(expected);
});

test("it sorts a fragment's records, and follows removals", () => {
  expect(run("<b/>\n<a/>\n", sortBy("*", "name()"), { fragment: true })).toBe("<a/>\n<b/>\n");
  const input = "<r>\n <c/>\n <x/>\n <b/>\n <c/>\n <a/>\n</r>";
  expect(run(input, [drop("x"), unique("*", "name()"), sortBy("r/*", "name()")])).toBe(
    "<r>\n <a/>\n <b/>\n <c/>\n</r>",
  );
});

test("a long list keeps its bytes, and one beyond the limit is an error at its start", () => {
  const lines = Array.from({ length: 30_000 }, (_, i) => ` <a  n='${i}'>&#65;</a >\r\n`);
  const list = (items) => `<r>\r\n${items.join("")}</r>`;
  const warnings = warningsOf((options) => {
    expect(run(list(lines.toReversed()), sortBy("a", "number(@n)"), options) === list(lines)).toBe(true);
  });
  expect(warnings).toEqual([]);
  expect(
    errorOf(() => run(list(lines), sortBy("a", "@n"), { limits: { maxRecordLength: 1000 } })).message,
  ).toMatch(/^1:4: the sorted content that starts here is too long.*maxRecordLength/);
});

test("it holds one list at a time", () => {
  const input = `<r>${"<g><b/><a/></g>".repeat(1000)}</r>`;
  expect(run(input, sortBy("g/*", "name()"), { limits: { maxRecordLength: 20 } })).toBe(
    input.replaceAll("<b/><a/>", "<a/><b/>"),
  );
});

test("it orders every list, loses nothing, and a second time changes nothing", () => {
  const letters = (text) =>
    [...transformString(text, [], { output: { method: "c14n", comments: true } })].sort().join("");
  forAll([fc.oneof(anyDocument, laidOutDocument)], (input) => {
    const output = run(input, sortBy("*", "name()"));
    for (const { elements } of parseDocument(output).findAll("descendant-or-self::*")) {
      const names = elements.map(({ name }) => name);
      expect(names).toEqual(names.toSorted());
    }
    expect(letters(output)).toBe(letters(input));
    expect(run(output, sortBy("*", "name()"))).toBe(output);
  });
});

test("lists within lists take linear work", () => {
  const depth = 3000;
  const input = "<a k='2'>".repeat(depth) + "</a><a k='1'/>".repeat(depth - 1) + "</a>";
  const output = withinSteps(1500 * depth, (x) => x.transformString(input, [x.sortBy("a", "@k")]));
  expect(output).toBe('<a k="2"><a k="1"/>'.repeat(depth - 1) + '<a k="2"/>' + "</a>".repeat(depth - 1));
});
