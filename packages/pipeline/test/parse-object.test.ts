import fc from "fast-check";
import { createSaxesParser, drop, parseDocument, parseObject, unwrap } from "xmlpipe";
import { compileSchema, validate } from "xmlpipe/validator";
import { errorOf } from "../../../test/support";
import { anyDocument, forAll, laidOutDocument } from "../../../test/support/documents";

const XSI = "http://www.w3.org/2001/XMLSchema-instance";

/** The result as JSON, so that the order of keys counts, and the warnings. */
function outcome(make) {
  const warnings = [];
  const value = make({ onWarning: (warning) => warnings.push(warning.message) });
  return [JSON.stringify(value), warnings.sort()];
}

function expectSame(xml, { namespaces, ...shape }, parsing = {}) {
  expect(outcome((run) => parseObject(xml, { ...parsing, ...run, ...shape, namespaces }))).toEqual(
    outcome((run) =>
      parseDocument(xml, { ...parsing, ...run, namespaces }).toObject({ ...shape, namespaces }),
    ),
  );
}

const names = (...more) => fc.subarray(["a", "b", "c", "p:a", "名前", ...more]);
const anyOptions = fc.record(
  {
    arrays: fc.oneof(fc.boolean(), names("a/b", "b/c", "c/p:a")),
    mixed: fc.constantFrom("text", "xml", "parts"),
    namespaces: fc.boolean(),
    trim: fc.boolean(),
    nil: fc.boolean(),
    localNames: fc.boolean(),
    xml: fc.subarray(["b", "c", "p:a"]),
    ordered: fc.oneof(fc.boolean(), names()),
  },
  { requiredKeys: [] },
);

const withNil = anyDocument.map((xml) =>
  xml.replace('xmlns:q="urn:3">', `xmlns:i="${XSI}" $&`).replace(/<c(?=[ >/])/g, "<c i:nil='1'"),
);

test("it equals toObject, warnings too, for any document and options", () => {
  forAll([fc.oneof(anyDocument, withNil, laidOutDocument), anyOptions], expectSame, 3000);
});

test("so it does behind stages, on saxes and with recovery", () => {
  const parsing = fc.constantFrom(
    { stages: [drop("@k"), unwrap("/*//b")] },
    { parser: createSaxesParser },
    { recover: true },
  );
  forAll([laidOutDocument, anyOptions, parsing], expectSame);
});

test("so it does with skipped entities", () => {
  const xml = '<!DOCTYPE a SYSTEM "d"><a k="&k;">\n<b>x&e;<c>&f;</c></b></a>';
  forAll([anyOptions], (options) => expectSame(xml, options, { skipEntities: true }), 100);
});

test("so it does with types", () => {
  const schema = compileSchema({
    content: `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"><complexType><sequence>
      <element name="b" type="int" maxOccurs="2" nillable="true"/><element name="c" type="boolean"/>
    </sequence><attribute name="k" type="float"/></complexType></element></schema>`,
  });
  const xml = `<a k="1.5" xmlns:i="${XSI}"><b> 1 </b><b i:nil="true"/><c>0</c></a>`;
  const stages = [validate(schema)];
  const typed = anyOptions.map((options) => ({ ...options, namespaces: options.namespaces || undefined }));
  forAll([typed], (options) => expectSame(xml, { ...options, typed: true }, { stages }), 100);
  expect(parseObject(xml, { stages, typed: true, nil: true })).toEqual({ "@k": 1.5, b: [1, null], c: false });
  expect(errorOf(() => parseObject(xml, { typed: true })).code).toBe("bad-option");
});

test("it takes bytes in any encoding, and any depth", () => {
  expect(parseObject(Buffer.from("\uFEFF<a>é</a>", "utf16le"))).toBe("é");
  expect(parseObject("<a>".repeat(9000) + "</a>".repeat(9000), { ordered: true })).toHaveProperty(
    "#children",
  );
});

test.each([
  ["<a/><a/>", { multipleDocuments: true }, "multiple-roots"],
  ["<a/>", { stages: [drop("a")] }, "no-root"],
  ["<a/>", { fragment: true }, "bad-option"],
  ["<a/>", { xml: "a" }, "bad-option"],
  ["<a><b></a>", {}, "mismatched-tag"],
  [`<a>${"<b/>".repeat(9)}</a>`, { limits: { maxRecordLength: 20 } }, "limit-exceeded"],
  [`<a>${"<b/>".repeat(9)}</a>`, { limits: { maxRecordLength: 20 }, xml: ["a"] }, "limit-exceeded"],
])("%s with %j is refused", (xml, options, code) => {
  expect(errorOf(() => parseObject(xml, options)).code).toBe(code);
});
