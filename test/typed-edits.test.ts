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
