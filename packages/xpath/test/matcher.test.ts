import { collectRecords, drop, parseDocument } from "xmlpipe";
import { errorOf, feed } from "../../../test/support";
import { withinSteps } from "../../../test/support/counted-build";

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
  ["b[../a]", "36"],
  ["a/..", "01"],
  ["a[last()]", "27"],
  ["a[@k='two']/following-sibling::*[1]", "6"],
  ["and/preceding::a[2]", "4"],
  ["a[@n = /r/p:b/@n + 1]", "7"],
  ["*[self::and or self::text]", "89"],
  ["@k/parent::b", "6"],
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
  ["a/namespace::b", 3],
  ["a/sibling::b", 3],
  ["a[count(1)]", 3],
  ["a[contains(b)]", 3],
  ["a[matches(., 'x')]", 3],
  ["a/string()", 3],
  ["a | 1", 5],
  ["'a'/b", 1],
  ["a[@k='1", 6],
  ["a[$]", 4],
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
  ["steps", "a/".repeat(100_000) + "a"],
  ["signs", "-".repeat(100_000) + "1"],
  ["sums", "1+".repeat(100_000) + "1"],
  ["sums in brackets", "(".repeat(90) + "1" + `${"+1".repeat(100)})`.repeat(90)],
  ["predicates", "a[".repeat(100_000)],
  ["calls", "not(".repeat(100_000)],
  ["sides", "a|".repeat(1_000_000) + "a"],
])("a path of too many %s is refused at once", (_, path) => {
  const ask = (x) => x.parseDocument("<a/>").evaluate(path);
  expect(errorOf(() => withinSteps(200_000, ask))).toMatchObject({
    code: "bad-path",
    reason: expect.stringContaining("too long"),
  });
});

test("the longest paths that are allowed can be evaluated", () => {
  const deep = parseDocument("<a>".repeat(1100) + "</a>".repeat(1100));
  expect(deep.findAll("a/".repeat(1000) + "a")).toHaveLength(1);
  expect(deep.findAll("a[".repeat(90) + "a" + "]".repeat(90))).toHaveLength(1);
  expect(deep.evaluate("1+".repeat(1000) + "1")).toBe(1001);
  expect(numbers(select(`a[${Array.from({ length: 5000 }, (_, i) => `@n=${i + 4}`).join(" or ")}]`))).toBe(
    "47",
  );
});

test("after // in a predicate, text is a node too", () => {
  expect(select("r[.//parent::b]", {}, "<r><b>t</b></r>")).toHaveLength(1);
});

test("position 0 gets a warning, in a stream and in a tree", () => {
  const warnings = [];
  const parsing = { onWarning: ({ reason }) => warnings.push(reason) };
  expect(select("a[0]", {}, XML, parsing)).toEqual([]);
  const root = parseDocument(XML, parsing);
  expect([root.find("b[0]"), root.find("b[0]")]).toEqual([undefined, undefined]);
  expect(warnings).toEqual(
    ["a", "b"].map((name) => `the path ${name}[0] asks for position 0, but positions count from 1`),
  );
});

test("a variable is data, and one without a value is an error", () => {
  expect(numbers(select("a[@k = $k]", { variables: { k: "two" } }))).toBe("4");
  expect(select("a[@k = $k]", { variables: { k: "x' or '1" } })).toEqual([]);
  expect(numbers(select("/r/*[$at]", { variables: { at: 3 } }))).toBe("6");
  expect(errorOf(() => select("a[$constructor]", { variables: {} })).reason).toMatch(
    /uses \$constructor, which has no value/,
  );
  expect(errorOf(() => select("a[$k]", { variables: { k: ["x"] } })).code).toBe("bad-option");
});
