import { collectMatches } from "xmlpipe";
import { errorOf, feed } from "../../../test/support";

function valuesOf(xml, expression, options = {}) {
  const found = [];
  feed(
    xml,
    collectMatches(expression, (value) => found.push(value), { variables: { yes: true } }),
    options,
  );
  return found;
}

const LARGE = `<r v="7" xmlns:p="u"><p:t>no</p:t>${'<d day="2024-01-02"><t>T</t><n>1<!---->.5</n></d>'.repeat(1000)}</r>`;
const limits = { maxRecordLength: 60 };

test.each([
  ["count(d)", "1000"],
  ["count(/r | //@day | //comment())", "2001"],
  ["sum(//n) div count(//d[t = 'T'])", "1.5"],
  ["sum(d/t/following-sibling::n[1])", "1500"],
  ["string(t)", "T"],
  ["string(n/text()[2])", ".5"],
  ["concat(name(), ':', /r/@v + 1, ':', name(//*[2]))", "r:8:d"],
  ["boolean(/r) and not(none)", "true"],
  ["//n > 1 and (t | n) = 'T'", "true"],
  ["//@day > '2024-01-02'", "false"],
  ["string(//@day) > string(//t)", "false"],
  ["//none = $yes", "false"],
  ["string-join((//t)[position() < 3], /r/@v)", "no7T"],
  ["1 div 0", "Infinity"],
])("%s holds no more than a record", (expression, value) => {
  expect(valuesOf(LARGE, expression, { limits })).toEqual([value]);
});

test.each(["string(/r)", "string-join(t, '')", "//t = //n"])("%s meets maxRecordLength", (expression) => {
  expect(errorOf(() => valuesOf(LARGE, expression, { limits })).code).toBe("limit-exceeded");
});

test.each([
  ["//a = //b", "true"],
  ["//a > count(//a)", "true"],
  ["string-join(//* | //@* | //processing-instruction(), '|')", "33|fi|3|3|d"],
  ["lang('fi')", "true"],
  ["concat(count(/ | /r), ' ', string(/))", "2 33"],
  ["name(//processing-instruction())", "p"],
])("%s is %s", (expression, value) => {
  expect(valuesOf('<r xml:lang="fi"><a>3</a><b>3<?p d?></b></r>', expression)).toEqual([value]);
});

test("each document has its own value", () => {
  const xml = "<r><a>1</a><a>2</a></r><r><a>5</a></r>";
  expect(valuesOf(xml, "concat(count(a), '/', sum(a[last()]))", { multipleDocuments: true })).toEqual([
    "2/2",
    "1/5",
  ]);
});

test("text that lacks a skipped entity gets a warning", () => {
  const codes = [];
  const options = { skipEntities: true, onWarning: ({ reason }) => codes.push(reason) };
  expect(valuesOf('<!DOCTYPE r SYSTEM "r.dtd"><r>a&e;b</r>', "string(r)", options)).toEqual(["ab"]);
  expect(codes).toContainEqual(expect.stringContaining("is incomplete, because &e;"));
});

test("a joined value that no string can hold is a clear error", () => {
  const xml = `<r><s>${"x".repeat(1e6)}</s>${"<a/>".repeat(1000)}</r>`;
  expect(errorOf(() => valuesOf(xml, "string-join(//a, /r/s)")).code).toBe("limit-exceeded");
});
