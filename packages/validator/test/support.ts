import { BaseReceiver, parse } from "xmlpipe";
import { compileSchema, validate } from "xmlpipe/validator";

/** A schema document whose own elements have the prefix s. */
export const xsd = (body, attributes = "") =>
  `<s:schema xmlns:s="http://www.w3.org/2001/XMLSchema" ${attributes}>${body}</s:schema>`;

/** Whether a schema compiles and, if a document is given, takes it. `files` are those that it may refer to. */
export function accepts(content, xml = null, files = {}) {
  try {
    const schema = compileSchema({ content }, { resolveEntity: ({ systemId }) => files[systemId] ?? null });
    if (xml !== null) parse(xml, validate(schema)(new BaseReceiver()));
    return true;
  } catch (error) {
    if (error.code !== (xml === null ? "bad-schema" : "invalid")) throw error;
    return false;
  }
}

/** The faults of a document, by a schema with this body. */
export function faultsIn(body, xml, attributes = "") {
  const faults = [];
  const stage = validate(compileSchema({ content: xsd(body, attributes) }), {
    onError: (fault) => faults.push(fault),
  });
  parse(xml, stage(new BaseReceiver()));
  return faults;
}

/** An element `a` with this content model, and one with a restricted type. */
export const holding = (content) =>
  `<s:element name="a"><s:complexType>${content}</s:complexType></s:element>`;
export const restricted = (base, facets) =>
  `<s:element name="a"><s:simpleType><s:restriction base="s:${base}">${facets}</s:restriction></s:simpleType></s:element>`;

const GROUPS = { seq: "sequence", or: "choice", all: "all" };
const COUNTS = { "?": "0,1", "*": "0,unbounded", "+": "1,unbounded" };

/** A content model from a short form, such as `seq(a? or(b c){2,3} any[namespace='u'])`. */
export function model(text) {
  const open = [];
  const tag = (name, more, count) => {
    const [min, max = min] = (COUNTS[count] ?? count?.slice(1, -1) ?? "1").split(",");
    return `<s:${name} ${more ?? ""} minOccurs="${min}" maxOccurs="${max}"`;
  };
  let xml = "";
  for (const [, name, opens, more, count] of text.matchAll(/(\w+|\))(\()?(?:\[(.*?)\])?([?*+]|\{.*?\})?/g)) {
    if (opens) {
      open.push([GROUPS[name], xml]);
      xml = "";
    } else if (name === ")") {
      const [group, before] = open.pop();
      xml = `${before}${tag(group, "", count)}>${xml}</s:${group}>`;
    } else
      xml += `${name === "any" ? tag("any", more, count) : tag("element", `name="${name}" ${more ?? ""}`, count)}/>`;
  }
  return xml;
}

/** A complex type that derives from another. */
export const derived = (name, how, base, body, attributes = "") =>
  `<s:complexType name="${name}" ${attributes}><s:complexContent><s:${how} base="${base}">${body}</s:${how}></s:complexContent></s:complexType>`;

export const XSI =
  'xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:s="http://www.w3.org/2001/XMLSchema"';
