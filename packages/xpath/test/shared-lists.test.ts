import fc from "fast-check";
import { collectMatches, countMatches, parse, parseDocument, XmlDocument } from "xmlpipe";
import { feed } from "../../../test/support";

const value = fc.constantFrom("1", "1.0", "2", "3", "-4", "x", "y", "");
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(fc.constantFrom("a", "a", "b"), fc.option(value), fc.array(tie("node"), { maxLength: 3 }))
    .map(([name, k, nodes]) => `<${name}${k === null ? "" : ` k="${k}"`}>${nodes.join("")}</${name}>`),
  node: fc.oneof({ maxDepth: 3 }, value, tie("element"), fc.constant("<!--2-->")),
}));
const documents = fc.array(element, { maxLength: 30, size: "max" }).map((all) => `<r>${all.join("")}</r>`);

const lines = fc
  .tuple(
    fc.constantFrom("", "", "../", "../../"),
    fc.constantFrom("preceding", "following", "preceding-sibling", "following-sibling"),
    fc.constantFrom("::a", "::*", "::node()", "::text()", "::a[@k]"),
    fc.constantFrom("", "/@k", "/b", "//@k", "/*[1]", "//a/text()"),
  )
  .map((parts) => parts.join(""));

test("a comparison with earlier or later nodes gives what a search from each node gives", () => {
  let telling = 0;
  fc.assert(
    fc.property(
      documents,
      fc.constantFrom("//a", "//node()", "//@k"),
      lines,
      fc.constantFrom("=", "=", "!=", "<", "<=", ">", ">="),
      fc.oneof(fc.constantFrom(".", "@k", "*", "number()", "2", "'x'", "true()"), lines),
      fc.boolean(),
      (xml, from, line, operator, other, isLeft) => {
        const pathOf = (operands) =>
          `${from}[${(isLeft ? operands : operands.reverse()).join(` ${operator} `)}]`;
        // A union has no shared list.
        const plain = pathOf(
          [line, other].map((path) => (path.includes("::") ? `(${path} | ${path})` : path)),
        );
        const path = pathOf([line, other]);
        const document = XmlDocument.parse(xml);
        const count = document.evaluate(`count(${plain})`);
        expect(document.evaluate(`count(${path})`)).toBe(count);
        expect(document.evaluate(`count(${path} | ${plain})`)).toBe(count);
        expect(feed(xml, countMatches(path), { size: 7 }).count).toBe(count);
        if (count > 0 && count < document.evaluate(`count(${from})`)) telling++;
      },
    ),
    { seed: 24, numRuns: 1500 },
  );
  expect(telling).toBeGreaterThan(400);
});

test("distinct values follow an edit of the tree", () => {
  const root = parseDocument(`<r>${"<a>1</a><a>2</a>".repeat(10)}</r>`);
  const distinct = () => root.findAll("a[not(. = preceding-sibling::a)]/text()");
  expect(distinct()).toEqual(["1", "2"]);
  root.elements[15].text = "3";
  expect(distinct()).toEqual(["1", "2", "3"]);
});

test("a record finds its own distinct values, and is refused those outside it", () => {
  const found = [];
  parse(
    "<r><o><a>1</a><a>1</a><a>2</a></o></r>",
    collectMatches("o", (record) => found.push(record)),
  );
  expect(found[0].findAll("a[not(. = preceding-sibling::a)]/text()")).toEqual(["1", "2"]);
  expect(() => found[0].findAll("a[not(. = preceding::a)]")).toThrow("needs the content of <r>");
});
