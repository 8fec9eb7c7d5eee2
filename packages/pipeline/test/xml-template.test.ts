import fc from "fast-check";
import { parseDocument, xml, XmlDocument } from "xmlpipe";
import { errorOf } from "../../../test/support";
import { withinSteps } from "../../../test/support/counted-build";
import { forAll } from "../../../test/support/documents";

test.each([
  [xml`<a k="x${1}y${true}">&amp;${"<b/>"}${2n}</a>`, '<a k="x1ytrue">&amp;&lt;b/&gt;2</a>'],
  [xml`<a k="${null}" j="${undefined}${null}" i="${""}">${null}${undefined}</a>`, '<a j="" i=""/>'],
  [
    xml`<a k="${["x", 1]}">${[xml`<b/>`, ["t", null, xml`<x><!--c--></x>`.children]]}</a>`,
    '<a k="x1"><b/>t<!--c--></a>',
  ],
  [xml`<a>x<![CDATA[<${"&"}]]>${"y"}<![CDATA[]]></a>`, "<a>x<![CDATA[<&]]>y<![CDATA[]]></a>"],
  [xml`<a><!--${"c"}--><?p ${"d"}?></a>`, "<a><!--c--><?p d?></a>"],
  [xml`<a>&#xE000;\uE001${"\uE000\uE002"}</a>`, "<a>\uE000\uE001\uE000\uE002</a>"],
  [
    xml`
      <?xml version="1.0"?>
      <p:a xmlns:p="${"urn:p"}"/>`,
    '<p:a xmlns:p="urn:p"/>',
  ],
])("template %# gives its element", (element, text) => {
  expect([element.toXml(), element.clone().toXml(), element.parent]).toEqual([text, text, null]);
});

test("a name without a declaration takes the namespace of its place", () => {
  const document = XmlDocument.parse('<r xmlns="urn:r" xmlns:p="urn:p"/>');
  const added = xml`<a p:k="1">${xml`<p:b><![CDATA[x]]></p:b>`}<c xmlns="urn:c">${xml`<d/>`}</c><e xmlns=""/></a>`;
  document.root.append(added);
  const uris = ["urn:r", "urn:p", "urn:c", "urn:c", ""];
  for (const { root } of [document, XmlDocument.parse(document.toXml())]) {
    expect(root.findAll(".//*").map(({ uri }) => uri)).toEqual(uris);
  }
  expect(document.root.innerXml).toBe(
    '<a p:k="1"><p:b><![CDATA[x]]></p:b><c xmlns="urn:c"><d/></c><e xmlns=""/></a>',
  );
  expect(errorOf(() => xml`<p:a/>`.toXml()).code).toBe("unbound-prefix");
});

test("a template of several lines is indented as its place is", () => {
  const root = parseDocument("<r>\n\t<a/>\n</r>");
  root.append(xml`
    <list>
      ${[1, 2].map((n) => xml`<i>${n}</i>`)}
    </list>`);
  expect(root.toXml()).toBe("<r>\n\t<a/>\n\t<list>\n\t\t<i>1</i>\n\t\t<i>2</i>\n\t</list>\n</r>");
});

test("an element that has a parent is moved into it", () => {
  const root = parseDocument("<r><a/></r>");
  const [a] = root.elements;
  expect([xml`<w>${a}</w>`, root.children]).toEqual([a.parent, []]);
});

test.each([
  [() => xml`<${"a"}/>`, /cannot be a name/],
  [() => xml`<a${"b"}></a>`, /cannot be a name/],
  [() => xml`<a></${"a"}>`, /cannot be a name/],
  [() => xml`<a k="'" ${"j"}="1"/>`, /cannot be a name/],
  [() => xml`<a k=${"1"}/>`, /put it in quotes/],
  [() => xml`<a><?${"p"}?></a>`, /cannot be a name/],
  [() => xml`<a>&${"lt"};</a>`, /does not start a reference[^`]*$/],
  [() => xml`<a><!--${"-->"}--></a>`, /would put -- in a comment/],
  [() => xml`<a><?p ?${">"}?></a>`, /would put \?> in an instruction/],
  [() => xml`<a k="${xml`<b/>`}"/>`, /a value in the attribute k/],
  [() => xml`<a>${new Date(0)}</a>`, /must be text or a node/],
  [() => xml`<a/>${"x"}`, /text outside the root element$/],
  [() => xml`<!--lost--><a/>`, /a comment outside/],
  [() => xml`<a>`, /xml template:1:4/],
  [() => xml("<a/>"), /as in xml`<a\/>`/],
])("faulty template %# is refused", (make, message) => {
  expect(errorOf(make).message).toMatch(message);
});

test("no value becomes markup", () => {
  const pieces = [
    ..."<>&\"'=/!?-[]; \t\r\n",
    "]]>",
    "<![CDATA[",
    "<!--",
    "-->",
    "?>",
    "</a>",
    "&amp;",
    "${x}",
    "\uE000",
    "🌲",
    "x",
  ];
  const value = fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((list) => list.join(""));
  forAll(
    [value, value, value, value],
    (a, b, c, d) => {
      const made = xml`<a k="${a}" j='${b}]'>]${c}><b><![CDATA[]${d}>]]></b></a>`;
      const document = XmlDocument.parse("<r/>");
      document.root.append(made);
      for (const read of [parseDocument(made.toXml()), parseDocument(document.toXml()).find("a")]) {
        expect(read.findAll("@* | .//node()")).toEqual([a, `${b}]`, `]${c}>`, read.find("b"), `]${d}>`]);
      }
    },
    1000,
  );
});

test("a template in a loop is parsed once", () => {
  const strings = [`<a k="${"&amp;".repeat(2000)}">`, "</a>"];
  const loop = (template) => (x) => Array.from({ length: 100 }, (_, i) => x.xml(template, i).text);
  expect(withinSteps(100_000, loop(Object.freeze([...strings])))[99]).toBe("99");
  expect(() => withinSteps(100_000, loop(strings))).toThrow(/bound on steps/);
});

test.each([
  '{"kind":"instruction","target":"php","data":"x"}',
  '{"kind":"comment","text":"x"}',
  '[{"kind":"skipped-entity","name":"x"}]',
])("%s from JSON cannot become markup", (json) => {
  expect(errorOf(() => xml`<a>${JSON.parse(json)}</a>`).message).toContain("xmlpipe did not create it");
});

test("comments and instructions of any tree can stand in a template, and still equal plain objects", () => {
  const document = XmlDocument.parse("<?top?><r><!--c--></r>");
  document.root.append({ kind: "comment", text: "d" });
  const nodes = [document.children[0], document.root.children, document.root.clone().children];
  expect(xml`<a>${nodes}</a>`.toXml()).toBe("<a><?top?><!--c--><!--d--><!--c--><!--d--></a>");
  expect(document.root.children[0]).toStrictEqual({ kind: "comment", text: "c" });
});

test("an element that stands in a template twice is copied", () => {
  const a = xml`<a/>`;
  const outer = xml`<o><b>${a}</b><c>${[a, a]}</c></o>`;
  expect(outer.toXml()).toBe("<o><b><a/></b><c><a/><a/></c></o>");
  expect(outer.findAll("*/a").map((each) => each === a)).toEqual([true, false, false]);
});

test("a template or an edit that fails leaves every tree as it was", () => {
  const input = "<r>\n  <a/>\n  <b/>\n</r>";
  const document = XmlDocument.parse(input);
  const [a, b] = document.root.elements;
  const badDeclaration = Object.assign(xml`<x/>`, { attributes: { xmlns: {} } });
  const cycle = [];
  cycle.push(cycle);
  for (const act of [
    () => xml`<w>${b}${{}}</w>`,
    () => xml`<w>${b}<!--${"--"}--></w>`,
    () => xml`<w>${b}${badDeclaration}</w>`,
    () => xml`<w>${b}${cycle}</w>`,
    () => a.append(b, badDeclaration),
    () => a.replaceWith(b, {}),
  ]) {
    expect(errorOf(act).code).toBe("bad-argument");
    expect([document.toXml(), b.parent === document.root]).toEqual([input, true]);
  }
});
