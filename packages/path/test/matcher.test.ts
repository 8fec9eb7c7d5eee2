import { collectRecords, drop } from "xmlpipe";
import { errorOf, feed } from "../../../test/support";

const XML = `<r n="0" xmlns:p="urn:1">
  <a n="1" k="one"><a n="2"/><b n="3" p:k="x"/></a>
  <a n="4" k="two" xmlns="urn:2"><p:b n="5" xmlns:p="urn:3"/></a>
  <p:b n="6" k=""/><a n="7" k="one"/><and n="8"/><text n="9"/>
</r>`;

function select(path, options = {}, xml = XML, parseOptions = {}) {
  const found = [];
  feed(
    xml,
    collectRecords(path, (record) => found.push(record), options),
    parseOptions,
  );
  return found;
}
const numbers = (elements) => elements.map((element) => element.attributes.n).join("");

test.each([
  ["a", "1247"],
  ["/a", ""],
  ["/r/a", "147"],
  ["//a/a", "2"],
  ["r//b", "356"],
  ["a/*", "235"],
  ["b | a/a | /r", "02356"],
  ["p:b", "56"],
  ["p:*", "56"],
  ["*:b", "356"],
  ["Q{}a", "127"],
  ["Q{urn:2}*", "4"],
  ["unbound:a", ""],
  ["a[1]", "12"],
  ["/r/*[3]", "6"],
  ["a[@k='one'][2]", "7"],
  ["a[2][@k='one']", ""],
  ["*[@k]", "1467"],
  ['*[@k != "one"]', "46"],
  ["*[@p:k]", "3"],
  ["*[@*:k='x']", "3"],
  ["a[not(@k)]", "2"],
  ["*[@n='1' or @n='4' and @k='one']", "1"],
  ["*[(@n='1' or @n='4') and @k='two']", "4"],
  ["*[contains(@k, 'w') or starts-with(@k,'on')]", "147"],
  ["and | text", "89"],
  ["a[b]", "14"],
  ["a[p:b/@n > 4]", "4"],
  ["*[ends-with(@k, 'wo')]", "4"],
  ["*[name() = 'p:b']", "56"],
  ["b[ancestor::a/@k = 'one']", "3"],
])("%s selects %s, in a stream and in a tree", (path, expected) => {
  expect(numbers(select(path))).toBe(expected);
  const anywhere = path.split(" | ").map((side) => (side.startsWith("/") ? side : `//${side}`));
  expect(numbers(select("/r")[0].findAll(anywhere.join("|")))).toBe(expected);
});

test("a prefix is looked up in the options first, also by the record's own paths", () => {
  const options = { prefixes: { p: "urn:3" } };
  expect([select("p:b", options), select("/r", options)[0].findAll(".//p:b")].map(numbers)).toEqual([
    "5",
    "5",
  ]);
});

test("without namespace processing, a prefixed name matches as it is written", () => {
  expect(numbers(select("p:b", {}, XML, { namespaces: false }))).toBe("56");
});

test.each([
  ["", 1],
  ["a/", 3],
  ["a/../b", 3],
  ["a/parent::b", 3],
  ["a[last()]", 3],
  ["a[/b]", 3],
  ["a[0]", 3],
  ["a[@k + 1]", 6],
  ["a[count(1)]", 3],
  ["a[contains(b)]", 3],
  ["a/text()[1]", 9],
  ["/.", 2],
  ["a[@k='1", 6],
  ["@k/a", 3],
  ["count(a)", 1],
  ["a b", 3],
  [`a[${"(".repeat(5000)}`, 104],
])("the faulty path number %# is refused with its position", (path, column) => {
  expect(errorOf(() => drop(path))).toMatchObject({
    code: "bad-path",
    column,
    message: expect.stringContaining(`position ${column}`),
  });
});

test("records must be elements", () => {
  expect(errorOf(() => select("a/@k")).message).toMatch(/position 3.*needs elements/);
});

test.each([
  ["a[position() = 2]", /\[3\] for the third/],
  ["a/following-sibling::b", /select the parent/],
  ["a[last()]", /select the parent/],
  ["a/child::b", /name alone/],
  ["a/..", /a\[b\] for the parent/],
])("the refusal of %s says what to write instead", (path, advice) => {
  expect(errorOf(() => drop(path)).reason).toMatch(advice);
});

test("a predicate that asks for an ancestor's content says what to select instead", () => {
  for (const path of ["b[../a]", "b[.. = '']", "a[b] | b[ancestor::a/text()]"]) {
    expect(errorOf(() => select(path))).toMatchObject({
      code: "bad-path",
      reason: expect.stringContaining("select a instead"),
    });
  }
});
