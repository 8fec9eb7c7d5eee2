import { drop, parseDocument, stripWhitespace, transformString, XmlElement } from "xmlpipe";

const CANONICAL = { output: { method: "c14n" } } as const;

/** The canonical form of what comes back from JSON. */
export function throughJson(xml) {
  const root = parseDocument(xml);
  const json = JSON.stringify(root.toObject({ ordered: true, namespaces: true }));
  return transformString(XmlElement.fromObject(root.name, JSON.parse(json)).toXml(), [], CANONICAL);
}

/** The canonical form of a document without its layout, comments and instructions. */
export function withoutLayout(xml) {
  const bare = transformString(xml, [drop("//processing-instruction()")], CANONICAL);
  return transformString(bare, [stripWhitespace()], CANONICAL);
}
