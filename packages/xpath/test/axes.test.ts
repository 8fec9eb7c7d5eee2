import { countMatches, parse, parseDocument } from "xmlpipe";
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
  [WIDE, "//a[count(preceding-sibling::a) = @n]", N],
  [WIDE, "//a[count(preceding-sibling::*[@n mod 2 = 0]) * 2 = @n]", N / 2],
  [WIDE, `//a[count(following-sibling::*) + @n = ${N}]`, N],
  [WIDE, "//a[@n[count(../preceding-sibling::a) = .]]", N],
  [WIDE, "//a[count(preceding::*) = @n + 1]", N],
  [WIDE, `//a[count(following::a) + @n = ${N - 1}]`, N],
  [WIDE, "//a[not(@n = preceding-sibling::a/@n)]", N],
  [WIDE, "//a[not(. = preceding-sibling::a)]", 1],
  [WIDE, "//a[not(following-sibling::a/@n = @n)]", N],
  [WIDE, "//a[not(@n = preceding::*/@n)]", N],
  [WIDE, "//a/@n[not(. = following::a/@n)]", N],
  [WIDE, "//a/@n[not(. = ../preceding-sibling::a/@n)]", N],
  [WIDE, "//a[not(preceding-sibling::a/@n > @n or following-sibling::a/@n > @n)]", 1],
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

describe.each([
  "preceding",
  "following",
  "preceding-sibling",
  "following-sibling",
  "ancestor",
  "ancestor-or-self",
])("a count along %s", (axis) => {
  const row = '<a k="1">t</a><b/><a><!--c--><a k="2"/></a>'.repeat(12);
  const xml = `<r>${row}${'<a k="3"><b/>'.repeat(40)}${row}${"<b/></a>".repeat(40)}${row}</r>`;

  test.each(["a", "node()", "*[@k]", "a[b]"])("of %s is that of the listed nodes", (step) => {
    const agrees = ["", "../../"]
      .map((up) => `[count(${up}${axis}::${step}) = count((${up}${axis}::${step})[true()])]`)
      .join("");
    const path = `//node()${agrees} | //@k${agrees}`;
    const root = parseDocument(xml);
    const all = root.evaluate("count(//node() | //@k)");
    expect(root.evaluate(`count(${path})`)).toBe(all);
    const counter = countMatches(path);
    parse(xml, counter);
    expect(counter.count).toBe(all);
  });
});
