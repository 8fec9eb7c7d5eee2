// Edits look as if a person had typed them. Each rule is tried on a document, and with the stage that does the same.
import * as x from "xmlpipe";
import { checked } from "./support";

const { xml, XmlDocument } = x;

function edited(input, change) {
  const document = XmlDocument.parse(input);
  change(document);
  return document.toXml();
}

const through = (input, ...stages) =>
  x.transformString(input, checked(stages), { output: { preserve: true } });

/** Runs a check with line feeds, and again with the line ends of Windows. */
function withBothLineEnds(input, expected, resultOf) {
  for (const end of ["\n", "\r\n"])
    expect(resultOf(input.replaceAll("\n", end))).toBe(expected.replaceAll("\n", end));
}

describe.each([
  ["remove", (input) => edited(input, (d) => d.findAll("//b").forEach((b) => b.remove()))],
  ["one move of all", (input) => edited(input, (d) => xml`<w/>`.append(d.findAll("//b").reverse()))],
  ["drop", (input) => through(input, x.drop("b"))],
  [
    "edit",
    (input) =>
      through(
        input,
        x.edit("b", () => null),
      ),
  ],
  ["unique", (input) => through(input, x.unique("/r/*[not(self::c)]", "1"))],
])("%s", (_, remove) => {
  test.each([
    ["<r>\n  <a/>\n\n  <b/>\n\n  <c/>\n</r>", "<r>\n  <a/>\n\n  <c/>\n</r>"],
    ["<r>\n  <a/>\n\n  <b/>\n  <c/>\n</r>", "<r>\n  <a/>\n\n  <c/>\n</r>"],
    ["<r>\n  <a/>\n  <b/>\n\n  <c/>\n</r>", "<r>\n  <a/>\n\n  <c/>\n</r>"],
    ["<r>\n  <a/>\n\n  <b/>\n  <b/>\n  \n  <b/>\n\n  <c/>\n</r>", "<r>\n  <a/>\n\n  <c/>\n</r>"],
    ["<r>\n  <a/>\n  <b/>\n\n  <b/>\n\n\n  <b/>\n\n\n  <c/>\n</r>", "<r>\n  <a/>\n\n\n  <c/>\n</r>"],
    ["<r>\n<a/>\n\n<b/>\n\n<b/>\n<c/>\n<b/>\n\n</r>", "<r>\n<a/>\n\n<c/>\n\n</r>"],
    ["<r>\n<a/>\n\n<b/>\n\n<c/>text</r>", "<r>\n<a/>\n\n\n\n<c/>text</r>"],
  ])("leaves one blank line where two would meet in %j", (input, expected) => {
    withBothLineEnds(input, expected, remove);
  });
});

const PLACES = { append: "end", prepend: "start", before: "before", after: "after" };

/** The ways to add content at the first match of a path. */
const ADDERS = [
  ["a document", (input, method, path, content) => edited(input, (d) => d.find(path)[method](content()))],
  [
    "insert",
    (input, method, path, content) =>
      through(input, x.insert(`(${path})[1]`, content(), { at: PLACES[method] })),
  ],
  [
    "update",
    (input, method, path, content) =>
      through(
        input,
        x.update("/*", (root) => root.find(path)[method](content())),
      ),
  ],
];

describe.each(ADDERS)("in %s", (_, add) => {
  const expectAdded = (input, method, path, content, expected) =>
    withBothLineEnds(input, expected, (text) => add(text, method, path, content));

  test.each([
    ["\n  <!--c-->\n  <c/>", "\n  <b/>\n  <!--c-->\n  <c/>"],
    [
      "\n  <!--x-->\n\n  <!--c-->\n  <!--d-->\n  <c/>",
      "\n  <!--x-->\n\n  <b/>\n  <!--c-->\n  <!--d-->\n  <c/>",
    ],
    ["<!--on a-->\n  <c/>", "<!--on a-->\n  <b/>\n  <c/>"],
    ["\n  <!--x-->\n\n  <c/>", "\n  <!--x-->\n\n  <b/>\n  <c/>"],
    ["\n<!--c-->\n  <c/>", "\n  <b/>\n<!--c-->\n  <c/>"],
    ["\n  <!--c--> <c/>", "\n  <b/>\n  <!--c--> <c/>"],
    ["\n  <!--x-->\n  <?p?>\n  <c/>", "\n  <!--x-->\n  <?p?>\n  <b/>\n  <c/>"],
  ])("before goes above the element's comments in %j", (rest, expected) => {
    expectAdded(`<r>\n  <a/>${rest}\n</r>`, "before", "//c", () => xml`<b/>`, `<r>\n  <a/>${expected}\n</r>`);
  });

  test("text goes right before the element", () => {
    expectAdded("<r>\n<!--c-->\n<c/></r>", "before", "//c", () => "t", "<r>\n<!--c-->\nt<c/></r>");
  });

  test("a comment at the margin does not flatten new content", () => {
    const lines = "\n  <a>\n    <b/>\n  </a>";
    expectAdded("<u>\n<!--c-->\n</u>", "append", "/u", () => xml`<a><b/></a>`, `<u>\n<!--c-->${lines}\n</u>`);
    expectAdded(
      "<u>\n<!--c-->\n</u>",
      "prepend",
      "/u",
      () => xml`<a><b/></a>`,
      `<u>${lines}\n<!--c-->\n</u>`,
    );
  });

  test("children get no lines if those of the nearest namesake have none", () => {
    const before = "<t>\n  <row>\n    <c/>\n  </row>\n  <row><c/></row>";
    const content = () => xml`<group><row><d/></row></group>`;
    expectAdded(
      `${before}\n</t>`,
      "append",
      "/t",
      content,
      `${before}\n  <group>\n    <row><d/></row>\n  </group>\n</t>`,
    );
    expectAdded(
      `${before}\n  <row k="1"/>\n</t>`,
      "append",
      "//row[@k]",
      () => xml`<d/>`,
      `${before}\n  <row k="1"><d/></row>\n</t>`,
    );
  });

  test("line breaks between new nodes are indented, and a space keeps them on one line", () => {
    const content = () => [xml`<b/>`, "\n\n", xml`<c/>`, " ", xml`<d/>`];
    expectAdded("<r>\n\t<a/>\n</r>", "append", "/r", content, "<r>\n\t<a/>\n\t<b/>\n\n\t<c/> <d/>\n</r>");
  });
});

test("in a document, a namesake that comes later counts too", () => {
  const rows = "\n  <row><c/></row>\n  <row>\n    <c/>\n  </row>\n</t>";
  expect(edited(`<t>${rows}`, (d) => d.root.prepend(xml`<row><d/></row>`))).toBe(
    `<t>\n  <row><d/></row>${rows}`,
  );
});

test("a record's edits go by the namesakes that came before it", () => {
  const input = "<t>\n  <row><c/></row>\n  <g>\n    <h/>\n  </g>\n</t>";
  expect(
    through(
      input,
      x.update("g", (g) => g.append(xml`<row><d/></row>`)),
    ),
  ).toContain("<h/>\n    <row><d/></row>\n");
});

test.each([
  ["a sibling", (b) => [b, xml`<n><m/></n>`]],
  ["a wrapper", (b) => xml`<w>${b}</w>`],
  ["the children", (b) => b.elements],
  ["text", (b) => ["t", b]],
])("%s that edit returns is laid out as by replaceWith", (_, change) => {
  const input = "<r>\n\t<a>\n\t\t<b>\n\t\t\t<c/>\n\t\t\t<d/>\n\t\t</b>\n\t</a>\n</r>";
  const expected = edited(input, (d) => d.find("//b").replaceWith(change(d.find("//b").clone())));
  expect(through(input, x.edit("b", change))).toBe(expected);
  expect(
    through(
      input,
      x.edit("a | b", (element) => (element.name === "b" ? change(element) : undefined)),
    ),
  ).toBe(expected);
});
