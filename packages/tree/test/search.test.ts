import { asNumber, each, parseDocument, records } from "xmlpipe";
import { collect, errorOf } from "../../../test/support";
import { withinSteps } from "../../../test/support/counted-build";

const XML = '<r><c>EUR</c><o day="2024-05-01"><i n="2">Pen</i><!--x--><?p d?><i n="3">Ink</i></o></r>';

test.each([
  ["count(i)", 2],
  ["sum(i/@n) div 2", 2.5],
  ["string(1 div 10000000)", "0.0000001"],
  ["string(1000000000 * 1000000000000)", "1000000000000000000000"],
  ["i[1] = 'Pen'", true],
  ["i/@n", ["2", "3"]],
  [
    "comment() | processing-instruction()",
    [
      { kind: "comment", text: "x" },
      { kind: "instruction", target: "p", data: "d" },
    ],
  ],
  ["string(/r/c)", "EUR"],
  ["string-join(i, ', ')", "Pen, Ink"],
  ["string-join(none, ', ')", ""],
  ["concat(lower-case(i), upper-case(i[2]))", "penINK"],
  ["ends-with(@day, '-01')", true],
  ["@day >= $from", true],
  ["@day >= string($from)", false],
  ["number('1.0E7')", 1e7],
])("evaluate gives %s its type", (expression, value) => {
  expect(parseDocument(XML).find("o").evaluate(expression, { from: "2024-01-01" })).toEqual(value);
});

test("for evaluate, a record is the top of its tree", async () => {
  const [order] = await collect(records(XML, "o"));
  expect(order.find("i").evaluate("count(/o/i) + count(//*)")).toBe(5);
});

test("for find, / stands above the element that is asked, and a path that cannot match gets one warning", () => {
  const warnings = [];
  const root = parseDocument(XML, { onWarning: ({ code, reason }) => warnings.push([code, reason]) });
  const order = root.find("o");
  expect([order.find("/o/i/@n"), order.findAll("//c"), root.find("/other")]).toEqual(["2", [], undefined]);
  expect(warnings).toEqual([]);
  expect([order.find("/r/c"), order.pick({ c: "/r/c" })]).toEqual([undefined, { c: null }]);
  expect(warnings).toEqual([
    ["never-matches", expect.stringMatching(/\/r\/c cannot match: here, a path with \/ starts at <o>/)],
  ]);
});

test("each element of each is the root of its own absolute paths", () => {
  expect(parseDocument(XML).pick({ n: each("o/i", "../i[. = /i]/@n") }).n).toEqual(["2", "3"]);
});

test("a field may be any expression", () => {
  const shape = {
    year: "substring(o/@day, 1, 4)",
    none: "string(x)",
    is: "c = 'EUR'",
    total: asNumber("sum(.//@n)"),
  };
  expect(parseDocument(XML).pick(shape)).toEqual({ year: "2024", none: "", is: "true", total: 5 });
});

test("the variables of a call come before those of the options", () => {
  const root = parseDocument(XML, { variables: { a: "Pen", b: 2 } });
  expect(root.findAll("//i[. = $a or @n = $b]/@n", { a: "Ink" })).toEqual(["2", "3"]);
  expect(root.pick({ n: "//i[. = $a]/@n" })).toEqual({ n: "2" });
  expect(errorOf(() => root.find("i", { a: null })).code).toBe("bad-argument");
});

test("find refuses a single value", () => {
  expect(errorOf(() => parseDocument(XML).find("count(c)")).reason).toMatch(/unlike evaluate, needs a path/);
});

test.each(["i", "*[1]", "node()[1]", "text()[1]", "i[last()]", "*[position() = last()]", "i[@k][last()]"])(
  "the child %s costs the same in any list",
  (path) => {
    const list = withinSteps(Infinity, (x) => x.parseDocument(`<r>${'\n<i k=""/>'.repeat(20_000)}\n</r>`));
    expect(withinSteps(200, () => list.find(path))).toBe(list.findAll(path)[0]);
  },
);

test.each(["following-sibling::*[1]", "preceding-sibling::i[1]"])(
  "walking a list by %s is linear",
  (path) => {
    const { elements } = withinSteps(Infinity, (x) => x.parseDocument(`<r>${"\n<i/>".repeat(20_000)}\n</r>`));
    let count = 0;
    withinSteps(100 * elements.length, () => {
      for (let item = elements.at(path.startsWith("f") ? 0 : -1); item; item = item.find(path)) count++;
    });
    expect(count).toBe(elements.length);
  },
);

test("text() in a long list warns of a skipped entity that it meets", () => {
  const onWarning = jest.fn();
  const root = parseDocument(`<!DOCTYPE r SYSTEM "r"><r>a&e;${"<i/>".repeat(99)}</r>`, {
    skipEntities: true,
    onWarning,
  });
  onWarning.mockClear();
  expect([root.find("text()"), onWarning.mock.calls.length]).toEqual(["a", 1]);
});
