import fc from "fast-check";
import { parseDocument, stringifyObject, XmlElement } from "xmlpipe";
import { errorOf } from "../../../test/support";
import { forAll } from "../../../test/support/documents";

const any = fc.constantFrom;
const XHTML = "http://www.w3.org/1999/xhtml";
const text = any("", "t", " ", "a&<]]>", "é\r\n", 1, true, null, undefined, new Date(0));
const rare = any("\0", Symbol.iterator, new Map(), parseDocument('<k xmlns:q="urn:q">a<q:l/></k>'));
const optional = (fields) => fc.record(fields, { requiredKeys: [] });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    { weight: 30, arbitrary: text },
    { weight: 1, arbitrary: rare },
    { weight: 60, arbitrary: tie("object") },
  ),
  entry: fc.oneof(
    {
      weight: 8,
      arbitrary: fc.tuple(
        any("a", "b", "p", "p:a"),
        fc.oneof(tie("value"), fc.array(tie("value"), { maxLength: 3 })),
      ),
    },
    {
      weight: 6,
      arbitrary: fc.tuple(any("@k", "@a", "@p:k", "@q:k", "@xml:space", "#text", "#cdata"), text),
    },
    {
      weight: 2,
      arbitrary: fc.tuple(any("@xmlns", "@xmlns:p", "@xmlns:q"), any("urn:p", "urn:q", XHTML, "")),
    },
    { weight: 1, arbitrary: fc.tuple(any("#children"), fc.array(tie("value"), { maxLength: 2 })) },
  ),
  object: fc.array(tie("entry"), { maxLength: 3 }).map(Object.fromEntries),
}));

function outcome(write) {
  try {
    return write();
  } catch (error) {
    return error.constructor;
  }
}

test("it gives what fromObject and toXml give, or throws where they do", () => {
  let written = 0;
  const options = optional({
    indent: any(2),
    method: any("xml", "c14n", "text"),
    declaration: any(true),
    mixedContent: any(["a"]),
  });
  forAll(
    [any("r", "r", "p:r", "html", "#text", "@r", "no name"), value, options],
    (name, content, given) => {
      const whole = { "@xmlns:p": "urn:p", "@xmlns:q": "urn:q", a: content };
      for (const each of [content, whole]) {
        const expected = outcome(() => XmlElement.fromObject(name, each).toXml(given));
        expect(outcome(() => stringifyObject(name, each, given))).toBe(expected);
        if (typeof expected === "string") written++;
      }
    },
    1500,
  );
  expect(written).toBeGreaterThan(1000);
});

test("a value may nest deeply, but not contain itself", () => {
  let deep = {};
  for (let i = 0; i < 20000; i++) deep = { a: deep };
  expect(stringifyObject("r", deep)).toHaveLength(7 * 20000 + 4);
  const loop = {};
  loop.a = [loop];
  expect(errorOf(() => stringifyObject("r", loop)).reason).toMatch(/contains itself/);
});

test.each([
  [{ "p:a": 1 }, {}, "unbound-prefix"],
  [{ "a b": 1 }, {}, "bad-name"],
  [{ a: "\0" }, {}, "forbidden-character"],
  [{}, { encoding: "latin1" }, "bad-option"],
])("%j with %j is refused", (content, options, code) => {
  expect(errorOf(() => stringifyObject("r", content, options)).code).toBe(code);
});

test.each([
  ["r", { "#cdata": "", "#text": "t" }, "<r>t</r>\n"],
  [
    "html",
    { "@xmlns": "urn:a", p: { b: "x" } },
    '<html xmlns="urn:a">\n  <p>\n    <b>x</b>\n  </p>\n</html>\n',
  ],
  ["html", { p: { b: "x" } }, "<html>\n  <p><b>x</b></p>\n</html>\n"],
])("both ways indent %s with %j alike", (name, content, expected) => {
  expect(stringifyObject(name, content, { indent: 2 })).toBe(expected);
  expect(XmlElement.fromObject(name, content).toXml({ indent: 2 })).toBe(expected);
});

test("a name with a URI in braces gets advice that fits", () => {
  expect(() => stringifyObject("{urn:a}r", {})).toThrow("declare its namespace with an xmlns attribute");
});
