import { withinSteps } from "../../../test/support/counted-build";

const N = 4000;
const WIDE = `<r><h/>${Array.from({ length: N }, (_, i) => `<a n="${i}"/> `).join("")}<z/></r>`;
const DEEP = `${"<a>".repeat(N)}<b/>${"</a>".repeat(N)}`;

describe.each([
  [WIDE, "//a/following-sibling::*[1]", N],
  [WIDE, "//a/preceding-sibling::*[position() < 3]", N],
  [WIDE, "//a/following-sibling::a", N - 1],
  [WIDE, "//a/following-sibling::z[1]", 1],
  [WIDE, "//a[preceding-sibling::h[1]]", N],
  [WIDE, "//a[following-sibling::none]", 0],
  [WIDE, "//a[following-sibling::*[1][self::z]]", 1],
  [WIDE, "//a/following::a", N - 1],
  [WIDE, "//a/preceding::a", N - 1],
  [WIDE, "//a[following::z][preceding::h]", N],
  [WIDE, "//a | //h | //a/@n | //z", 2 * N + 2],
  [WIDE, "//a[@n = //a/@n]", N],
  [WIDE, "//a[not(@n < ../a/@n)]", 1],
  [WIDE, "//a[@n = count(../a) - 1]", 1],
  [WIDE, "//a[@n + 0 = ../a/@n]", N],
  [WIDE, "//a[@n = (//a)[last()]/@n]", 1],
  [WIDE, "//a/../a/../a", N],
  [WIDE, "(//a)[last()]", 1],
  [DEEP, "//a[.//b]", N],
  [DEEP, "//a[.//none]", 0],
  [DEEP, "//a//a//b", 1],
  [DEEP, "//a/ancestor::a", N - 1],
  [DEEP, "//a[b | none]", 1],
])("case %# takes linear work", (xml, path, count) => {
  test(`${path} in a tree`, () => {
    expect(withinSteps(200 * N, (x) => x.parseDocument(xml).findAll(path))).toHaveLength(count);
  });

  test(`${path} in a stream`, () => {
    const counted = withinSteps(400 * N, (x) => {
      const counter = x.countMatches(path);
      x.parse(xml, counter);
      return counter.count;
    });
    expect(counted).toBe(count);
  });
});
