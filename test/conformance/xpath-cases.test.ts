import { readFileSync } from "node:fs";
import { join } from "node:path";
import { XmlDocument, XmlError } from "xmlpipe";
import { placeOf } from "../../scripts/outside-material";
import { describeWithMaterial } from "../support/external";

const read = (name) => readFileSync(join(placeOf("XPATH_CASES"), name));

/** A program gets attributes, namespaces and text as strings. */
const described = (node) =>
  typeof node === "string" ? "string" : node.kind === "element" ? `element ${node.name}` : node.kind;
const wanted = (kind) => (["text", "attribute", "namespace"].includes(kind) ? "string" : kind);
const rounded = (number, digits) =>
  String(digits === undefined ? number : Number(number.toPrecision(digits)));

function holds({ file, context, namespaces, variables, expression, expected }) {
  const document = XmlDocument.parse(read(file), {
    strictPaths: true,
    prefixes: namespaces,
    variables,
    onWarning() {},
  });
  let [start] = context === "/" ? [document] : document.findAll(context);
  if (context.includes("namespace::")) [start, expression] = [document, `${context}/${expression}`];
  if (typeof start.evaluate !== "function") return "starts at an attribute or an instruction";
  if (expected.nodes?.includes("document")) return "gives the document node";
  let value;
  try {
    value = start.evaluate("stringValue" in expected ? `string(${expression})` : expression);
  } catch (error) {
    return error instanceof XmlError && expected.error === true;
  }
  if ("number" in expected)
    return rounded(value, expected.digits) === rounded(Number(expected.number), expected.digits);
  if (!("count" in expected)) return value === (expected.boolean ?? expected.string ?? expected.stringValue);
  return (
    value.length === expected.count &&
    (expected.nodes?.every((kind, i) => described(value[i]) === wanted(kind)) ?? true)
  );
}

describeWithMaterial("XPATH_CASES")("the cases of jaxen and libxml2", () => {
  test("pass under strictPaths, but for those that need a node that a program cannot hold", () => {
    const cases = JSON.parse(read("cases.json"));
    const verdicts = cases.map(holds);
    expect(cases.filter((_, i) => verdicts[i] === false)).toEqual([]);
    expect([verdicts.filter((verdict) => verdict === true).length, cases.length]).toEqual([548, 554]);
  });
});
