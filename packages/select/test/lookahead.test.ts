import {
  collectRecords,
  countMatches,
  createParser,
  drop,
  keep,
  setValue,
  transformString,
  unwrap,
  update,
} from "xmlpipe";
import { errorOf, feed, logOf, through } from "../../../test/support";
import { anyDocument, forAll } from "../../../test/support/documents";

const XML = "<r><p><t>A</t><ns>0</ns></p><p><t>B</t><ns>1</ns></p></r>";

test.each([
  [drop("p[ns=1]"), "<r><p><t>A</t><ns>0</ns></p></r>"],
  [drop("p[ns=1]/t/text()"), "<r><p><t>A</t><ns>0</ns></p><p><t/><ns>1</ns></p></r>"],
  [keep("p[ns='0']/t"), "<r><p><t>A</t></p></r>"],
  [unwrap("*[.='B' or .='B1']"), "<r><p><t>A</t><ns>0</ns></p>B<ns>1</ns></r>"],
  [update("p[t='A']/ns", (ns) => (ns.text = 9)), XML.replace("0", "9")],
])("stage %# takes a predicate on content", (stage, output) => {
  expect(through(XML, stage)).toBe(output);
});

test("holding changes no event and no position", () => {
  forAll([anyDocument], (xml) => {
    expect(logOf(xml, { stages: [drop("*[none or .//*[text()='none']]")], positions: true })).toEqual(
      logOf(xml, { positions: true }),
    );
  });
});

test.each([
  "/r[head/@v='1']/i",
  "/r[not(head='2' and none) or head]/i",
  "/r[head='1']/i",
  "/r[starts-with(head, 1)]/i",
])("%s holds nothing once it is decided", (path) => {
  const found = [];
  const parser = createParser(
    collectRecords(path, ({ text }) => found.push(text)),
    { limits: { maxRecordLength: 100 } },
  );
  parser.write('<r><i>0</i><head v="1">1</head>');
  expect(found).toEqual(["0"]);
  parser.write("<i>1</i>".repeat(1000));
  expect(found.length).toBe(1001);
});

test("what is held is bound by maxRecordLength", () => {
  const run = (count) =>
    transformString(`<r>\n<a>${"<b/>".repeat(count)}</a></r>`, [drop("a[c]")], {
      limits: { maxRecordLength: 100 },
    });
  expect(run(10)).toContain("<b/>");
  expect(errorOf(() => run(100))).toMatchObject({
    code: "limit-exceeded",
    line: 2,
    remedies: [{ option: "maxRecordLength" }],
  });
});

const RECORDS = `<r v="1">${'<d><k>A</k><s n="1">1</s><k>B</k><s n="2">2</s><!--c--></d>'.repeat(200)}</r>`;

test.each([
  ["k[.='B']/following-sibling::*[1]", 200],
  ["s/preceding-sibling::k[1]", 400],
  ["d/s[preceding-sibling::*[1] = 'A']", 200],
  ["s[last()]/@n", 200],
  ["s[../k = 'B']", 400],
  ["k/../s", 400],
  ["d/k/..", 200],
  ["(k | s)/text()", 800],
  ["(//s)[3]", 1],
  ["(//@n)[position() > 1]", 399],
  ["//text()[. = 'A']", 200],
  ["//comment()[1]", 200],
  ["//@*[. = 2]", 200],
  ["d[position() <= 3]", 3],
  ["s[@n = /r/@v]", 200],
])("%s holds no more than a record", (path, count) => {
  expect(feed(RECORDS, countMatches(path), { limits: { maxRecordLength: 100 } }).count).toBe(count);
});

test.each([
  ["/r/d[last()]/k", "d[last()]"],
  ["d[k]/following-sibling::d[2]", "following-sibling::d[2]"],
  ["s/ancestor::d", "ancestor::d"],
  ["/r[none]/d", "r[none]"],
  ["(//s)[last()]", "(//s)[last()]"],
])("the error for holding too much for %s names the step", (path, step) => {
  const error = errorOf(() => feed(RECORDS, countMatches(path), { limits: { maxRecordLength: 100 } }));
  expect(error).toMatchObject({
    code: "limit-exceeded",
    reason: expect.stringContaining(`the step ${step} is`),
  });
});

test.each([
  "none[last()]",
  "*[last()]/none",
  "//node()[last()]/none",
  "(//node())[last()]/none",
  "//text()[.='none']",
])("holding for %s changes no event and no position", (path) => {
  forAll(
    [anyDocument],
    (xml) => {
      expect(logOf(xml, { stages: [drop(path)], positions: true })).toEqual(logOf(xml, { positions: true }));
    },
    100,
  );
});

test.each([
  [drop("//comment()[2] | //processing-instruction('p')"), "<r><k>A</k><s/>x<!--1-->y<![CDATA[z]]></r>"],
  [drop("r/text()[last()]"), "<r><k>A</k><s/>x<!--1--><!--2--><?p?></r>"],
  [
    setValue("k/following-sibling::*[1]/@a", 1),
    '<r><k>A</k><s a="1"/>x<!--1-->y<![CDATA[z]]><!--2--><?p?></r>',
  ],
  [
    setValue("k/following-sibling::*[1]/text()", 1),
    "<r><k>A</k><s>1</s>x<!--1-->y<![CDATA[z]]><!--2--><?p?></r>",
  ],
  [setValue("r/text()[2] | //comment()[2]", 9), "<r><k>A</k><s/>x<!--1-->9<!--9--><?p?></r>"],
])("stage %# changes the node that its path selects", (stage, output) => {
  const xml = "<r><k>A</k><s/>x<!--1-->y<![CDATA[z]]><!--2--><?p?></r>";
  for (const preserve of [false, true])
    expect(transformString(xml, [stage], { output: { preserve } })).toBe(output);
});

test("each document is held by itself", () => {
  const counter = countMatches("(//a)[last()] | (//a)[1]");
  expect(feed("<r><a/><a/><a/></r><r><a/></r>", counter, { multipleDocuments: true }).count).toBe(3);
});
