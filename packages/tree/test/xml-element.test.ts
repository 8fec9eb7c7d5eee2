import { collectRecords, records, transformString } from "xmlpipe";
import { collect, feed } from "../../../test/support";
import { documentWithoutDtd, forAll } from "../../../test/support/documents";

function first(xml, path, options = {}) {
  const found = [];
  feed(
    xml,
    collectRecords(path, (record) => found.push(record)),
    { size: 3, ...options },
  );
  return found[0];
}

const book = first(
  `<shop xmlns="urn:1" xmlns:p="urn:2" xmlns:unused="urn:3">
  <p:book id="007" p:lang="fi"><title>A &amp; <![CDATA[B]]></title><!--c--><author>X</author> <author role="ed">Y</author></p:book></shop>`,
  "book",
);

test("it has its names, attributes, children, text and position", () => {
  expect(book).toMatchObject({
    name: "p:book",
    localName: "book",
    uri: "urn:2",
    text: "A & BX Y",
    line: 2,
    column: 3,
  });
  expect(book.attributes).toStrictEqual({ id: "007", "p:lang": "fi" });
  expect(book.children.map((node) => node.kind ?? node)).toEqual([
    "element",
    "comment",
    "element",
    " ",
    "element",
  ]);
  expect(book.find("title").children).toEqual(["A & B"]);
});

test("a relative path starts at the element, and may end in a value", () => {
  expect([
    book.find("author[2]").text,
    book.find("@p:lang"),
    book.find("."),
    book.find("book"),
    book.find("@role"),
  ]).toEqual(["Y", "fi", book, undefined, undefined]);
  expect([book.findAll("author/text()"), book.findAll(".//@role"), book.findAll("text()")]).toEqual([
    ["X", "Y"],
    ["ed"],
    [" "],
  ]);
});

test("pick gives a fixed shape", () => {
  expect(
    book.pick({ id: "@id", title: "title", authors: ["author"], isbn: "isbn", tags: ["tag"] }),
  ).toStrictEqual({ id: "007", title: "A & B", authors: ["X", "Y"], isbn: null, tags: [] });
});

test("toObject is compact, and keeps strings", () => {
  const object = {
    "@id": "007",
    "@p:lang": "fi",
    title: "A & B",
    author: ["X", { "@role": "ed", "#text": "Y" }],
  };
  expect(book.toObject()).toStrictEqual(object);
  for (const arrays of [["title"], true])
    expect(book.toObject({ arrays })).toStrictEqual({ ...object, title: ["A & B"] });
  expect(first("<p>x<b/> y</p>", "p").toObject()).toStrictEqual({ b: "", "#text": "x y" });
});

test("__proto__ and constructor are names like any other", () => {
  const element = first(
    '<a __proto__="1"><__proto__><x>2</x></__proto__><constructor>3</constructor></a>',
    "a",
  );
  expect(
    JSON.stringify([element.attributes, element.toObject(), element.pick({ ["__proto__"]: "@__proto__" })]),
  ).toBe('[{"__proto__":"1"},{"@__proto__":"1","__proto__":{"x":"2"},"constructor":"3"},{"__proto__":"1"}]');
});

test("toXml declares what the element inherited", () => {
  expect(book.find("title").toXml()).toBe(
    '<title xmlns="urn:1" xmlns:p="urn:2" xmlns:unused="urn:3">A &amp; B</title>',
  );
  expect(book.find("title").toXml({ method: "exc-c14n" })).toBe('<title xmlns="urn:1">A &amp; B</title>');
  expect(first('<p:a xmlns="u" q:k="1"/>', "*", { namespaces: false }).toXml()).toBe(
    '<p:a xmlns="u" q:k="1"/>',
  );
});

test("a tree has the canonical form of its document", () => {
  const output = { method: "c14n", comments: true };
  forAll([documentWithoutDtd], (xml) =>
    expect(transformString(xml, [], { output })).toContain(first(xml, "/*").toXml(output)),
  );
});

test("no method overflows the stack on a deep tree", () => {
  const xml = `${"<a>".repeat(50_000)}x${"</a>".repeat(50_000)}`;
  const deep = first(xml, "/a", { size: Infinity, limits: { maxDepth: Infinity } });
  expect([deep.text, deep.toXml() === xml, deep.findAll("//a").length, Object.keys(deep.toObject())]).toEqual(
    ["x", true, 50_000, ["a"]],
  );
});

describe("a plain name", () => {
  const RSS =
    '<x:c xmlns:x="urn:x"><x:link>1</x:link><x:i><x:t>2</x:t><t>3</t></x:i><link>4</link><x:only>5</x:only></x:c>';
  const shape = { link: "link", t: "i/t", text: ".//link/text()", only: "only", all: ["link"] };

  test("prefers an unprefixed element where only the first match is taken", async () => {
    const [channel] = await collect(records(RSS, "c"));
    expect(channel.pick(shape)).toEqual({ link: "4", t: "3", text: "4", only: "5", all: ["1", "4"] });
    expect([channel.find("link").text, channel.find("*:link").text, channel.find("x:link").text]).toEqual([
      "4",
      "1",
      "1",
    ]);
  });

  test("matches only such elements under exactNames", async () => {
    const [channel] = await collect(records(RSS, "x:c | only", { exactNames: true }));
    expect(channel.pick(shape)).toEqual({ link: "4", t: null, text: "4", only: null, all: ["4"] });
    expect(await collect(records(RSS, "link | only", { exactNames: true }))).toMatchObject([
      { name: "link" },
    ]);
  });
});

test("a record from XML 1.1 is written as that only if it has a control character", async () => {
  const [plain, text, value] = await collect(
    records('<?xml version="1.1"?><r><v/><v>&#1;</v><v k="&#2;"/></r>', "v"),
  );
  const declaration = '<?xml version="1.1" encoding="UTF-8"?>\n';
  expect([plain.toXml(), text.toXml(), value.toXml(), text.toXml({ invalidCharacters: "drop" })]).toEqual([
    "<v/>",
    `${declaration}<v>&#1;</v>`,
    `${declaration}<v k="&#2;"/>`,
    "<v></v>",
  ]);
});
