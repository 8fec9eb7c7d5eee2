// The schema for schemas: which attributes and children each element of a schema document may have.
import { addIfNew } from "@xmlpipe/core";
import { ContentCursor } from "../content/cursor";
import { ContentModel } from "../content/model";
import { parseModel } from "../content/notation";
import type { Leaf } from "../content/particle";
import { builtIn } from "../datatypes/built-in";
import { listOf, quoted } from "../report/wording";
import type { SchemaNode } from "./document";

const OCCURS = "minOccurs maxOccurs";
const FACETS =
  "minExclusive|minInclusive|maxExclusive|maxInclusive|totalDigits|fractionDigits|length|minLength|maxLength|enumeration|whiteSpace|pattern";
const ATTRIBUTES = "(attribute|attributeGroup)*,anyAttribute?";
const COMPLEX = `(group|all|choice|sequence)?,${ATTRIBUTES}`;
const COMPLEX_TYPE = `(simpleContent|complexContent|(${COMPLEX}))`;
const ELEMENT = "(simpleType|complexType)?,(unique|key|keyref)*";
const NESTED = "(element|group|choice|sequence|any)*";
const SIMPLE = "(restriction|list|union)";
const REDEFINABLE = "simpleType|complexType|group|attributeGroup";

/** The attributes, with ! after a required one, and the children after the annotation. `parent/name` wins over `name`. */
const RULES: Record<string, readonly [attributes: string, children: string] | undefined> = {
  schema: [
    "targetNamespace version finalDefault blockDefault attributeFormDefault elementFormDefault",
    `(include|import|redefine|annotation)*,((${REDEFINABLE}|element|attribute|notation),annotation*)*`,
  ],
  include: ["schemaLocation!", ""],
  import: ["namespace schemaLocation", ""],
  redefine: ["schemaLocation!", `(annotation|${REDEFINABLE})*`],
  annotation: ["", "(appinfo|documentation)*"],
  appinfo: ["source", ""],
  documentation: ["source", ""],
  notation: ["name! public system", ""],
  "schema/element": ["name! type substitutionGroup default fixed nillable abstract final block", ELEMENT],
  element: [`name ref type ${OCCURS} default fixed nillable block form`, ELEMENT],
  "schema/attribute": ["name! type default fixed", "simpleType?"],
  attribute: ["name ref type use default fixed form", "simpleType?"],
  "schema/simpleType": ["name! final", SIMPLE],
  simpleType: ["", SIMPLE],
  "schema/complexType": ["name! mixed abstract final block", COMPLEX_TYPE],
  complexType: ["mixed", COMPLEX_TYPE],
  "schema/group": ["name!", "(all|choice|sequence)"],
  group: [`ref! ${OCCURS}`, ""],
  "schema/attributeGroup": ["name!", ATTRIBUTES],
  attributeGroup: ["ref!", ""],
  "group/all": ["", "element*"],
  "group/choice": ["", NESTED],
  "group/sequence": ["", NESTED],
  all: [OCCURS, "element*"],
  choice: [OCCURS, NESTED],
  sequence: [OCCURS, NESTED],
  any: [`namespace processContents ${OCCURS}`, ""],
  anyAttribute: ["namespace processContents", ""],
  simpleContent: ["", "(restriction|extension)"],
  complexContent: ["mixed", "(restriction|extension)"],
  "simpleType/restriction": ["base", `simpleType?,(${FACETS})*`],
  "simpleContent/restriction": ["base!", `simpleType?,(${FACETS})*,${ATTRIBUTES}`],
  "simpleContent/extension": ["base!", ATTRIBUTES],
  restriction: ["base!", COMPLEX],
  extension: ["base!", COMPLEX],
  list: ["itemType", "simpleType?"],
  union: ["memberTypes", "simpleType*"],
  unique: ["name!", "selector,field+"],
  key: ["name!", "selector,field+"],
  keyref: ["name! refer!", "selector,field+"],
  selector: ["xpath!", ""],
  field: ["xpath!", ""],
  pattern: ["value!", ""],
  enumeration: ["value!", ""],
};
const FACET_RULE = ["value! fixed", ""] as const;

/** Whether an element is a facet. */
export const isFacet = ({ name }: SchemaNode): boolean => FACETS.split("|").includes(name);

const ONLY_IN_11 = new Set(
  "assert assertion alternative openContent defaultOpenContent override explicitTimezone defaultAttributes defaultAttributesApply xpathDefaultNamespace notNamespace notQName inheritable targetNamespace anyAtomicType dateTimeStamp dayTimeDuration yearMonthDuration error".split(
    " ",
  ),
);

/** Fails if a name is one that XML Schema 1.1 added. */
export function refuse11(node: SchemaNode, name: string): void {
  if (ONLY_IN_11.has(name)) node.fail(`${name} here needs XML Schema 1.1, and only 1.0 is supported`);
}

const TYPES: Record<string, string | undefined> = {
  id: "NCName",
  name: "NCName",
  ref: "QName",
  type: "QName",
  base: "QName",
  itemType: "QName",
  refer: "QName",
  substitutionGroup: "QName",
  nillable: "boolean",
  abstract: "boolean",
  mixed: "boolean",
  minOccurs: "nonNegativeInteger",
  maxOccurs: "nonNegativeInteger",
  targetNamespace: "anyURI",
  schemaLocation: "anyURI",
  source: "anyURI",
  system: "anyURI",
  "xml:lang": "language",
};
const FORMS = ["qualified", "unqualified"];
const CHOICES: Record<string, string[] | undefined> = {
  form: FORMS,
  elementFormDefault: FORMS,
  attributeFormDefault: FORMS,
  use: ["optional", "prohibited", "required"],
  processContents: ["skip", "lax", "strict"],
};

/** The words that `final`, `block` and their defaults may list. */
export function derivationWords(element: string, attribute: string): string[] {
  if (attribute === "finalDefault") return ["extension", "restriction", "list", "union"];
  if (element === "simpleType") return ["restriction", "list", "union"];
  return attribute === "final" || element === "complexType"
    ? ["extension", "restriction"]
    : ["extension", "restriction", "substitution"];
}

/** What was expected in place of an attribute's value, or null if it is sound. */
function expectation(node: SchemaNode, name: string, value: string): string | null {
  const words = value.split(" ").filter(Boolean);
  const typed = (type: string, text = value): string | null => {
    const read = builtIn(type).read(text, node);
    return typeof read === "string" ? builtIn(type).expected(text, node) : null;
  };
  const each = (type: string, items: string[]): string | null =>
    items.map((item) => typed(type, item)).find((fault) => fault !== null) ?? null;
  if ((name === "maxOccurs" && value === "unbounded") || (name === "xml:lang" && value === "")) return null;
  if (name === "fixed" && isFacet(node)) return typed("boolean");
  if (name === "memberTypes") return each("QName", words);
  if (name === "namespace") {
    if (node.name === "import") return typed("anyURI");
    return value === "##any" || value === "##other"
      ? null
      : each(
          "anyURI",
          words.filter((word) => word !== "##local" && word !== "##targetNamespace"),
        );
  }
  if (/^(final|block)/.test(name)) {
    const allowed = derivationWords(node.name, name);
    return value === "#all" || words.every((word) => allowed.includes(word))
      ? null
      : `#all or a list of ${listOf(allowed)}`;
  }
  const [type, choices] = [TYPES[name], CHOICES[name]];
  if (choices !== undefined) return choices.includes(value) ? null : listOf(choices);
  return type === undefined ? null : typed(type);
}

const models = new Map<string, ContentModel<string, Leaf<string>>>();

function modelFor(children: string): ContentModel<string, Leaf<string>> {
  const leaf = (name: string): Leaf<string> => ({
    kind: "leaf",
    label: `<${name}>`,
    matches: (other) => other === name,
  });
  const model = models.get(children) ?? new ContentModel(parseModel(`(annotation?,${children})`, leaf));
  models.set(children, model);
  return model;
}

/** Checks an element and all in it, and takes the annotations out. `ids` are those of the document so far. */
export function checkSyntax(node: SchemaNode, ids = new Set<string>()): void {
  const { name, attributes } = node;
  const [listed, children] =
    RULES[`${node.isGlobal ? "schema" : node.parent?.name}/${name}`] ?? RULES[name] ?? FACET_RULE;
  const allowed = listed.split(" ");
  for (const attribute of attributes.keys()) {
    const isCommon = attribute === "xml:lang" || (attribute === "id" && node.parent?.name !== "annotation");
    if (!isCommon && !allowed.includes(attribute) && !allowed.includes(`${attribute}!`)) {
      refuse11(node, attribute);
      node.fail(`<${name}> may not have the attribute ${attribute} here`);
    }
    const value = node.get(attribute) ?? "";
    const expected = expectation(node, attribute, value);
    if (expected !== null) node.fail(`found ${attribute}=${quoted(value)}, but expected ${expected}`);
    if (attribute === "id" && !addIfNew(ids, value)) {
      node.fail(`the id ${quoted(value)} is used already`);
    }
  }
  const missing = allowed.find((each) => each.endsWith("!") && !attributes.has(each.slice(0, -1)));
  if (missing !== undefined) node.fail(`<${name}> needs the attribute ${missing.slice(0, -1)} here`);

  const cursor = new ContentCursor<string, Leaf<string>>();
  cursor.reset(modelFor(children).start);
  for (const child of node.children) {
    refuse11(child, child.name);
    if (name === "annotation" && child.name === name) child.fail("an annotation may not hold another");
    if (cursor.accept(child.name) === null) {
      cursor.skip(child.name, child.name, ({ fault }) => child.fail(`in <${name}>: ${fault}`));
    }
    checkSyntax(child, ids);
  }
  const mismatch = cursor.mismatchAtEnd();
  if (mismatch !== null) node.fail(`in <${name}>: ${mismatch.fault}`);
  node.children = node.children.filter((child) => child.name !== "annotation");
}
