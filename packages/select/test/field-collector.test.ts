import fc from "fast-check";
import { collectMatches } from "xmlpipe";
import { feed } from "../../../test/support";
import { forAll } from "../../../test/support/documents";
import { documents, prefixes, variables } from "../../../test/support/expressions";
import { collectFields } from "../src/field-collector";

const whole = (path, deliver, options, fields) => collectMatches(path, deliver, { ...options, fields });

function recordsOf(collect, xml, path, fields, options = {}) {
  const records = [];
  feed(
    xml,
    collect(path, (record) => records.push(record), { prefixes, variables }, fields),
    { onWarning() {}, ...options },
  );
  return records;
}

const FIELDS =
  `@k | a | b/c | p:d | d/@p:k | a[2] | b[last()]/@n | a/following-sibling::b | c/preceding-sibling::*[1]
  | a/../b | a/.. | a[../c] | .//c | *[2] | text() | comment() | . | string() | name() | count(b) | sum(a/@k) | ../@n
  | ancestor::a/@n | name(..) | lang('en') | count(id('n3')) | id('n2')/@n | /a/b | self::a/c | (a|b)[1] | (.|a)/b
  | b[lang('fi')] | a/descendant::c | a/following::b | count(node())`.split(/\s+\| /);

test("fields find what they do in the whole record", () => {
  const fields = fc.array(fc.constantFrom(...FIELDS), { minLength: 1, maxLength: 2 });
  const path = fc.constantFrom("a", "/*", "/*/*", "b/a", "c | p:d", "b[a]");
  const values = (collect, xml, path, fields, namespaces) =>
    recordsOf(collect, xml, path, fields, { namespaces }).map((record) =>
      fields.map((field) => record.pick({ all: [field] })),
    );
  forAll(
    [documents, path, fields, fc.boolean()],
    (...args) => expect(values(collectFields, ...args)).toEqual(values(whole, ...args)),
    1000,
  );
});

test("a record has only the children that its fields can reach", () => {
  const [record] = recordsOf(collectFields, '<r k="1">x<a>1</a><!--c--><b><a/></b><c><d/></c></r>', "r", [
    "a",
    "c/e",
  ]);
  expect(record.toXml()).toBe('<r k="1"><a>1</a><c><d/></c></r>');
});

test("a match within a child that is passed over is whole, and knows its ancestors", () => {
  const xml = '<r><x n="1" xmlns:q="urn:q"><y n="2"><r><q:z/>t</r></y></x></r>';
  const [, inner] = recordsOf(collectFields, xml, "r", ["a"]);
  expect(inner.toXml()).toBe('<r xmlns:q="urn:q"><q:z/>t</r>');
  expect(inner.findAll("ancestor::*/@n")).toEqual(["1", "2"]);
});
