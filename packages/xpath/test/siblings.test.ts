import fc from "fast-check";
import { collectMatches, countMatches, XmlDocument } from "xmlpipe";
import { feed } from "../../../test/support";
import { forAll } from "../../../test/support/documents";

const any = fc.constantFrom;
const { content } = fc.letrec((tie) => ({
  content: fc
    .array(fc.oneof({ maxDepth: 3 }, any("t", "<!---->", "<a#/>", "<b#/>", '<b# k=""/>'), tie("element")), {
      maxLength: 6,
    })
    .map((list) => list.join("")),
  element: fc.tuple(any("a", "b"), tie("content")).map(([name, inner]) => `<${name}#>${inner}</${name}>`),
}));
const sibling = fc
  .tuple(
    any("a", "b", "*"),
    any("", "[1]", "[@k][1]", "[1][self::b]", "[a][1]", "[1][1]", "[position() < 3]"),
  )
  .map((parts) => `/following-sibling::${parts.join("")}`);

test("following-sibling selects in a stream what it does in a tree", () => {
  let found = 0;
  const parts = [
    any("//a", "/r/*", "//b[2]", "//a[b]", "(//a | //b[@k])"),
    fc.array(sibling, { minLength: 1, maxLength: 2 }),
    any("", "/a", "//b", "/*[last()]", "/.."),
  ];
  forAll(
    [content, ...parts, any("", "[2]")],
    (inner, start, siblings, end, overall) => {
      let count = 0;
      const xml = `<r#>${inner}</r>`.replace(/#/g, () => ` n="${count++}"`);
      const path = `(${start}${siblings.join("")}${end})${overall}/@n`;
      const streamed = [];
      feed(
        xml,
        collectMatches(path, (match) => streamed.push(match)),
      );
      expect(streamed).toEqual(XmlDocument.parse(xml).findAll(path));
      found += streamed.length;
    },
    2000,
  );
  expect(found).toBeGreaterThan(200);
});

test.each([
  ["key[. = 'k']/following-sibling::*[1]", 500],
  ["key/following-sibling::v[1]/text()", 500],
  ["key[1]/following-sibling::key", 499],
])("%s holds no parent", (path, count) => {
  const xml = `<dict>${"<key>k</key><v>1</v>".repeat(500)}</dict>`;
  expect(feed(xml, countMatches(path), { limits: { maxRecordLength: 100 } }).count).toBe(count);
});

test("the root of one document is no sibling of the next one's", () => {
  expect(feed("<a/><a/>", countMatches("a/following-sibling::a"), { multipleDocuments: true }).count).toBe(0);
});

test.each(["following-sibling::*[$n]", "(following-sibling::*)[1]", "../*[$n]"])(
  "%s reads only the start of a long list",
  (path) => {
    const { root } = XmlDocument.parse(`<r>${"<a/>".repeat(1000)}</r>`);
    const [first] = root.children;
    let reads = 0;
    root.children = new Proxy(root.children, { get: (list, key) => (reads++, list[key]) });
    expect(first.find(path, { n: 1 }).name).toBe("a");
    expect(reads).toBeLessThan(100);
  },
);
