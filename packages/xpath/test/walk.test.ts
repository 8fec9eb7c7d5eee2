import fc from "fast-check";
import { parseDocument } from "xmlpipe";
import { forAll } from "../../../test/support/documents";
import { withinSteps } from "../../../test/support/counted-build";

const { tree } = fc.letrec((tie) => ({
  tree: fc
    .tuple(
      fc.constantFrom("a", "b"),
      fc.constantFrom("", " k='1'", " k='2'"),
      fc.oneof({ maxDepth: 4 }, fc.constantFrom([], ["t"]), {
        arbitrary: fc.array(tie("tree"), { maxLength: 3 }),
        weight: 5,
      }),
    )
    .map(([name, attribute, children]) => `<${name}${attribute}>${children.join("")}</${name}>`),
}));
const step = fc
  .tuple(
    fc.constantFrom("/", "/", "//"),
    fc.constantFrom("a", "b", "*"),
    fc.constantFrom("", "", "[2]", "[@k]", "[@k][1]", "[last()]", "[b]", "[../b]", "[last() > 1]"),
  )
  .map((parts) => parts.join(""));
const branch = fc
  .tuple(
    fc.constantFrom(".", "", "..", "ancestor::a"),
    step,
    fc.array(fc.oneof(step, step, fc.constant("/..")), { maxLength: 2 }),
    fc.constantFrom("", "", "/@k", "//@k", "/text()"),
  )
  .map((parts) => parts.flat().join(""));

test("find gives the first of findAll", () => {
  let found = 0;
  forAll(
    [tree, tree, fc.array(branch, { minLength: 1, maxLength: 2 })],
    (one, two, branches) => {
      const path = branches.join("|");
      const root = parseDocument(`<a>${one}${two}</a>`, { onWarning() {} });
      for (const element of root.findAll(". | * | */*")) {
        const [first] = element.findAll(path);
        expect(element.find(path)).toBe(first);
        found += Number(first !== undefined);
      }
    },
    1000,
  );
  expect(found).toBeGreaterThan(1000);
});

test("a path that goes up finds the first of prefixed siblings, and not the one that asks", () => {
  const lines = parseDocument('<o xmlns:p="u"><p:l n="1"/><p:l n="2"/></o>').findAll("l");
  expect(lines.map((line) => line.find("../l/@n"))).toEqual(["1", "1"]);
});

const LINES = 3000;
const ORDER = `<r><o><first>F</first>${'<g><l n="1"/></g><l n="1"><x/></l>'.repeat(LINES)}<last>L</last></o></r>`;

test.each(["o/l", "o/l/@n", "o/l[2]/x", ".//l[@n='1']", "//l/x", "o/l | o/first"])(
  "find stops at the first %s",
  (path) => {
    const root = withinSteps(Infinity, (x) => x.parseDocument(ORDER));
    expect(withinSteps(500, () => root.find(path))).toBe(root.findAll(path)[0]);
  },
);

describe.each([
  ["../first", "F"],
  ["../last", "L"],
  ["../none", null],
  ["../none | ../last", "L"],
  ["../l[last()]/@n", "1"],
  ["../l[@n='2']", null],
  ["..//last", "L"],
  ["ancestor::o/last", "L"],
])("the field %s takes linear work", (field, value) => {
  const expected = Array(LINES).fill(value);

  test("in each", () => {
    const pick = (x) => x.parseDocument(ORDER).pick({ all: x.each("o/l", field) }).all;
    expect(withinSteps(400 * LINES, pick)).toEqual(expected);
  });

  test("in a stream", () => {
    const found = [];
    const ask = (line) => found.push(line.find(field)?.text ?? line.find(field) ?? null);
    withinSteps(400 * LINES, (x) => x.parse(ORDER, x.collectMatches("o/l", ask, { fields: [field] })));
    expect(found).toEqual(expected);
  });
});

test("a predicate that goes up takes linear work", () => {
  expect(
    withinSteps(400 * LINES, (x) => x.parseDocument(ORDER).findAll("o/g/l[../../last='L']")),
  ).toHaveLength(LINES);
});
