import fc from "fast-check";
import { collectMatches, createParser, XmlElement } from "xmlpipe";
import { errorOf, feed } from "../../../test/support";
import { anyDocument, forAll } from "../../../test/support/documents";
import { collectMarkup } from "../src/read/markup-collector";

const textOf = (match) =>
  typeof match === "string"
    ? match
    : match instanceof XmlElement
      ? match.toXml()
      : Buffer.concat(match.pieces()).toString();

function matchesOf(collect, xml, path, options = {}) {
  const matches = [];
  feed(
    xml,
    collect(path, (match) => matches.push(match), {}),
    options,
  );
  return matches;
}

const written = (...args: Parameters<typeof matchesOf>) =>
  matchesOf(...args).map((match) => [match.line, textOf(match)]);

test("each match is the XML of its tree", () => {
  const path = fc.constantFrom("*", "/*", "/*/*", "b", "a/b | c", "*[b]", "*[last()]", "b | @k");
  const options = fc.record({ size: fc.constantFrom(3, Infinity), namespaces: fc.boolean() });
  forAll([anyDocument, path, options], (...args) => {
    expect(written(collectMarkup, ...args)).toEqual(written(collectMatches, ...args));
  });
});

test("a match gets the declarations that it inherits, and no tree is built for it", () => {
  const xml = '<r xmlns="urn:1" xmlns:p="a&amp;b"><a xmlns:q="urn:2" k="1"><a xmlns=""/></a></r>';
  const matches = matchesOf(collectMarkup, xml, "a");
  expect(matches.some((match) => match instanceof XmlElement)).toBe(false);
  expect(matches.map(textOf)).toEqual([
    '<a xmlns="urn:1" xmlns:p="a&amp;b" xmlns:q="urn:2" k="1"><a xmlns=""/></a>',
    '<a xmlns:p="a&amp;b" xmlns:q="urn:2"/>',
  ]);
});

test("nested matches share their bytes", () => {
  const xml = `${"<a>".repeat(50)}${"x".repeat(200_000)}${"</a>".repeat(50)}`;
  const pieces = new Set<Uint8Array>(matchesOf(collectMarkup, xml, "a").flatMap((match) => match.pieces()));
  expect([...pieces].reduce((sum, { length }) => sum + length, 0)).toBeLessThan(xml.length + 200);
});

test("each of several documents is written in the version that it needs", () => {
  const xml = '<a>1</a><?xml version="1.1"?><r><a>&#1;</a><a>2</a></r><a>3</a>';
  expect(matchesOf(collectMarkup, xml, "a", { multipleDocuments: true }).map(textOf)).toEqual([
    "<a>1</a>",
    '<?xml version="1.1" encoding="UTF-8"?>\n<a>&#1;</a>',
    "<a>2</a>",
    "<a>3</a>",
  ]);
});

test("references that were skipped stay", () => {
  const xml = '<!DOCTYPE r SYSTEM "r.dtd"><r><a k="x&e;">&f;</a></r>';
  const options = { skipEntities: true, onWarning() {} };
  expect(matchesOf(collectMarkup, xml, "a", options).map(textOf)).toEqual(['<a k="x&e;">&f;</a>']);
});

test("after a fault, flush gives the matches that were complete", () => {
  const texts = [];
  const collector = collectMarkup("a", (match) => texts.push(textOf(match)), {});
  expect(() => createParser(collector).write("<r><a>1</a><a>2<a>3</a><a>4</b>")).toThrow("does not match");
  collector.flush();
  expect(texts).toEqual(["<a>1</a>", "<a>3</a>"]);
});

test("a record meets maxRecordLength just where its tree does", () => {
  const xml = '<r>\n<a k="é"><!--c--><?t d?><b>名&amp;</b></a></r>';
  const run = (collect, maxRecordLength) => written(collect, xml, "a", { limits: { maxRecordLength } });
  for (const collect of [collectMatches, collectMarkup]) {
    expect(run(collect, 30)).toHaveLength(1);
    expect(errorOf(() => run(collect, 29))).toMatchObject({ code: "limit-exceeded", line: 2, column: 1 });
  }
});
