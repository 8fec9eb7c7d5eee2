import { parseDocument, records, serialize, xml, XmlDocument } from "xmlpipe";
import { collect } from "../../../test/support";
import { anyDocument, forAll } from "../../../test/support/documents";
import fc from "fast-check";

const textOf = async (chunks) => String(Buffer.concat(await collect(chunks)));

test("toXml, innerXml and serialize agree on each element", async () => {
  const options = fc.constantFrom({}, { method: "c14n" }, { indent: 1 });
  const property = fc.asyncProperty(anyDocument, options, async (input, output) => {
    for (const element of XmlDocument.parse(input).findAll("//*")) {
      expect(await textOf(serialize(element, [], output))).toBe(element.toXml(output));
      const end = element.innerXml === "" ? "/>" : `>${element.innerXml}</${element.name}>`;
      expect(element.toXml().slice(-end.length)).toBe(end);
    }
  });
  await fc.assert(property, { seed: 20261225, numRuns: 200 });
});

test("saving a document anew gives what its root gives", () => {
  forAll([anyDocument.filter((input) => input.startsWith("<a"))], (input) => {
    const document = XmlDocument.parse(input);
    document.children = [document.root];
    expect(document.toXml({ preserve: false })).toBe(document.root.toXml());
  });
});

test("CDATA stays CDATA in each of them", async () => {
  const element = xml`<s xmlns:p="a>b"><![CDATA[a<b]]></s>`;
  expect(element.innerXml).toBe("<![CDATA[a<b]]>");
  expect(await textOf(serialize(element, ["<"]))).toContain("<![CDATA[a<b]]>&lt;</s>");
});

test("a control character from XML 1.1 makes the output 1.1, wherever its element stands", async () => {
  const control = () => parseDocument('<?xml version="1.1"?><a>&#1;</a>');
  const outputs = [
    xml`<r>${control()}</r>`.toXml(),
    await textOf(serialize(control(), [])),
    await textOf(serialize(xml`<r/>`, [control()])),
  ];
  expect(outputs.map((output) => parseDocument(output).text)).toEqual(["\x01", "\x01", "\x01"]);
  expect(xml`<r>${control()}</r>`.innerXml).toBe(
    control()
      .toXml()
      .replace(/^[^]*?(?=<a>)/, ""),
  );
});

test("Canonical XML 1.0 of an inner element inherits the nearest xml: attributes, and the exclusive form does not", async () => {
  const input =
    '<r xml:lang="en" xml:base="/r" k="1"><q xml:lang="fi" xml:space="preserve"><a xml:base="a"/></q></r>';
  for (const a of [parseDocument(input).find("q/a"), ...(await collect(records(input, "a")))]) {
    expect(a.toXml({ method: "c14n" })).toBe('<a xml:base="a" xml:lang="fi" xml:space="preserve"></a>');
    expect(a.toXml({ method: "exc-c14n" })).toBe('<a xml:base="a"></a>');
  }
});
