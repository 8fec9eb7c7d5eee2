import { collectRecords, edit, parse, transformString, update, XmlElement } from "xmlpipe";
import { logOf, through, warningsOf } from "../../../test/support";
import { anyDocument, forAll } from "../../../test/support/documents";

test.each(["/*", "*", "b"])("an edit of %s that changes nothing changes no event", (path) => {
  forAll([anyDocument], (xml) => {
    expect(logOf(xml, { stages: [edit(path, () => {})] })).toEqual(logOf(xml));
  });
});

test("CDATA is text among the children, and stays CDATA where that text is left alone", () => {
  const xml = "<a>x<b/>1<![CDATA[<2>]]>3<c><![CDATA[]]></c><![CDATA[old]]></a>";
  const stage = edit("a", (a) => {
    expect(a.children.filter((child) => typeof child === "string")).toEqual(["x", "1<2>3", "old"]);
    a.children[4] = "<new>";
    a.children.unshift(new XmlElement("first"));
  });
  expect(through(xml, stage)).toBe("<a><first/>x<b/>1<![CDATA[<2>]]>3<c><![CDATA[]]></c>&lt;new&gt;</a>");
});

test("a skipped reference in a value survives an edit and toXml", () => {
  const [xml, options] = [
    '<!DOCTYPE a SYSTEM "d">\n<a i="&x;" j="&y;"/>',
    { skipEntities: true, onWarning() {} },
  ];
  expect(transformString(xml, [edit("a", (a) => void (a.attributes.j = "2"))], options)).toBe(
    xml.replace("&y;", "2"),
  );
  const copies = [];
  parse(
    xml,
    collectRecords("a", (a) => copies.push(a.toXml())),
    options,
  );
  expect(copies).toEqual(['<a i="&x;" j="&y;"/>']);
});

test("update changes in place, whatever its function returns", () => {
  expect(
    through(
      "<r><v>1</v></r>",
      update("v", (v) => (v.text = "2")),
    ),
  ).toBe("<r><v>2</v></r>");
});

test.each([
  [1, (v) => (v.text = "2")],
  [1, (v) => (v.find("w").text = "2")],
  [1, (v) => (v.attributes.k = "2")],
  [1, (v) => (v.name = "u")],
  [0, (v) => v.text],
  [0, (v) => [(v.text = "2")]],
])("an edit gives %d warnings for %s", (count, change) => {
  const warnings = warningsOf((options) =>
    transformString('<r>\n<v k="1"><w>1</w></v></r>', [edit("v", change)], options),
  );
  expect(warnings).toMatchObject(Array(count).fill({ code: "replaced-by-text", line: 2, column: 1 }));
});

describe("a result that is only left over from a change", () => {
  const codes = (change) =>
    warningsOf((options) =>
      transformString("<r><a><b><i/></b>t<c/></a></r>", [edit("a", change)], options),
    ).map(({ code }) => code);

  test.each([
    (e) => e.children.splice(0, 1),
    (e) => e.children.splice(1, 1),
    (e) => e.children.splice(1, 0, "new"),
    (e) => e.children.pop(),
    (e) => e.children.reverse(),
    (e) => (e.children = e.children.filter((child) => child !== "t")),
    (e) => e.find("b").children.splice(0),
  ])("gets a warning: %s", (change) => {
    expect(codes(change)).toEqual(["replaced-by-children"]);
  });

  test.each([
    (e) => e.children,
    (e) => e.children.slice(1),
    () => [],
    (e) => [e.children.pop(), e],
    (e) => Object.assign(e.find("b"), { text: "new" }),
    (e) => new XmlElement("w", {}, e.children.splice(0)),
  ])("is not suspected in %s", (change) => {
    expect(codes(change)).toEqual([]);
  });
});
