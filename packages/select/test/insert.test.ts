import fc from "fast-check";
import { drop, insert, parseDocument, transform, transformString, update, xml, XmlDocument } from "xmlpipe";
import { checked, collect, cut, errorOf, warningsOf } from "../../../test/support";
import { anyDocument, forAll, laidOutDocument } from "../../../test/support/documents";

const run = (input, stages, options = {}) =>
  transformString(input, checked([stages].flat()), { output: { preserve: true }, ...options });
const comment = (text) => ({ kind: "comment", text });

test.each([
  ["end", "r", "<r>\n\t<a/>\n</r>", "<r>\n\t<a/>\n\t<n>\n\t\t<m/>\n\t</n>\n</r>"],
  ["start", "r", "<r> <!--c-->\n <a/>\n</r>", "<r> <!--c-->\n <n>\n  <m/>\n </n>\n <a/>\n</r>"],
  ["after", "a", "<r>\n <a/> <!--c-->\n</r>", "<r>\n <a/> <!--c-->\n <n>\n  <m/>\n </n>\n</r>"],
  ["before", "a", "<r>\r\n <a/>\r\n</r>", "<r>\r\n <n>\r\n  <m/>\r\n </n>\r\n <a/>\r\n</r>"],
  ["start", "a", "<r>\n <a />\n</r>", "<r>\n <a>\n  <n>\n   <m />\n  </n>\n </a>\n</r>"],
  ["before", "a", "<r>\n <a/>\n later words</r>", "<r>\n <n><m/></n><a/>\n later words</r>"],
  ["end", "r", "<r xml:space='preserve'>\n <a/>\n</r>", "<r xml:space='preserve'>\n <a/>\n<n><m/></n></r>"],
  ["end", "r", "<r><a/></r>", "<r><a/><n><m/></n></r>"],
])("at %s of %s in %j", (at, path, input, expected) => {
  expect(run(input, insert(path, xml`<n><m/></n>`, { at }))).toBe(expected);
});

test("new names take the namespaces of each place, and a missing one is an error there", () => {
  const input = '<r><a xmlns="urn:1" xmlns:p="urn:p"/><a xmlns:p="urn:q"/></r>';
  const added = parseDocument(run(input, insert("a", xml`<n><p:m/></n>`))).findAll("a//*");
  expect(added.map(({ uri }) => uri)).toEqual(["urn:1", "urn:p", "", "urn:q"]);
  expect(run('<r xmlns="urn:1"/>', insert("r", parseDocument("<n/>")))).toContain('<n xmlns=""/>');
  expect(errorOf(() => run("<r>\n<a/></r>", insert("a", xml`<p:n/>`)))).toMatchObject({
    code: "unbound-prefix",
    line: 2,
  });
});

test("a string is text, and later changes to the content do not count", () => {
  const element = xml`<n/>`;
  const stage = insert("r", ["<", element, comment("c")]);
  element.name = "other";
  expect(run("<r>\n</r>", stage)).toBe("<r>\n&lt;<n/><!--c--></r>");
  expect(run("<r>\n <a/>\n</r>", insert("r", []))).toBe("<r>\n <a/>\n</r>");
});

test("only comments and instructions go beside a root, but anything beside a fragment's records", () => {
  const input = '<?xml version="1.0"?>\n<r/>\n';
  expect(run(input, insert("r", comment("c"), { at: "before" }))).toBe(input.replace("<r", "<!--c-->\n<r"));
  expect(run(input, insert("r", comment("c"), { at: "after" }))).toBe(`${input}<!--c-->\n`);
  expect(errorOf(() => run(input, insert("r", xml`<n/>`, { at: "after" }))).code).toBe("not-well-formed");
  expect(run("<a/>\n<b/>\n", insert("b", xml`<n/>`, { at: "after" }), { fragment: true })).toBe(
    "<a/>\n<b/>\n<n/>\n",
  );
});

test("it follows a removal, and each of several documents", () => {
  expect(run("<r>\n <a/>\n <b/>\n</r>", [drop("b"), insert("r", xml`<n/>`)])).toBe("<r>\n <a/>\n <n/>\n</r>");
  expect(run("<r/>\n<r/>", insert("r", "x"), { multipleDocuments: true, output: {} })).toBe(
    "<r>x</r>\n<r>x</r>",
  );
});

test("wrong arguments are refused when the stage is made", () => {
  expect(errorOf(() => insert("a/@k", "x")).code).toBe("bad-path");
  expect(errorOf(() => insert("a", undefined)).code).toBe("bad-argument");
  expect(errorOf(() => insert("a", "x", { at: "inside" })).code).toBe("bad-option");
});

test.each(["start", "end", "before", "after"])(
  "at %s, it holds neither the match nor its parent",
  async (at) => {
    const input = `<r>\n <a>\n  <b>\n${"   <c k='1' >text</c>\n".repeat(30_000)}  </b>\n </a>\n</r>`;
    const stages = [insert("a", xml`<n/>`, { at }), update("c", async () => {})];
    const warnings = [];
    const options = {
      limits: { maxRecordLength: 100 },
      output: { preserve: true },
      onWarning: (w) => warnings.push(w),
    };
    let [read, lag] = [0, 0];
    async function* source() {
      for (const piece of cut(input, 4096)) yield ((read += piece.length), piece);
    }
    let output = "";
    for await (const chunk of transform(source(), stages, options)) {
      lag = Math.max(lag, read - output.length);
      output += Buffer.from(chunk);
    }
    expect([output.replace(/\n +<n\/>/, "") === input, output.length > input.length, warnings]).toEqual([
      true,
      true,
      [],
    ]);
    expect(lag).toBeLessThan(input.length / 3);
  },
);

const METHODS = { start: "prepend", end: "append", before: "before", after: "after" };
const places = fc.constantFrom(...Object.keys(METHODS));
const paths = fc.constantFrom("/*//a", "/*//b", "/*/*[1]", "/*//*[not(*)]", "/*/*[last()]");

test("it gives what the same edit of a document gives", () => {
  forAll(
    [laidOutDocument, places, paths],
    (input, at, path) => {
      const document = XmlDocument.parse(input);
      const match = document.find(path);
      // An empty element is filled like its nearest namesake, and a stream cannot know one that comes later.
      fc.pre(match?.children.length !== 0 || !match.find(`following::${match.name}[*]`));
      match?.[METHODS[at]](xml`<n><m/></n>`);
      const streamed = run(input, insert(`(${path})[1]`, xml`<n><m/></n>`, { at }));
      // The same goes for the end of an empty tag.
      expect(streamed.replace(/<m( \/|><\/m)>/, "<m/>")).toBe(
        document.toXml().replace(/<m( \/|><\/m)>/, "<m/>"),
      );
    },
    1000,
  );
});

test("it adds only its content and white space, wherever the chunks are cut", async () => {
  const meaning = (text) =>
    transformString(text, [drop("n")], { output: { method: "c14n", comments: true } }).replace(/\s+/g, "");
  const property = fc.asyncProperty(anyDocument, places, paths, async (input, at, path) => {
    const stage = insert(path, xml`<n/>`, { at });
    const output = run(input, stage);
    expect(meaning(output)).toBe(meaning(input));
    expect(XmlDocument.parse(output).findAll("//n")).toHaveLength(
      XmlDocument.parse(input).findAll(path).length,
    );
    const chunks = await collect(transform(cut(input, 3), [stage]));
    expect(Buffer.concat(chunks).toString()).toBe(transformString(input, [stage]));
  });
  await fc.assert(property, { seed: 20261223, numRuns: 300 });
});

test("an unknown option is a warning", () => {
  expect(warningsOf((options) => run("<r/>", insert("r", "x", { where: "end" }), options))).toHaveLength(1);
});
