import { collectRecords, createParser, drop, keep, transformString, unwrap, update } from "xmlpipe";
import { errorOf, logOf, through } from "../../../test/support";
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
