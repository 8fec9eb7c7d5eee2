import type { DocumentType } from "@xmlpipe/receiver";

/** The qualified names of the elements that a DTD allows only child elements, so that white space in them is ignorable. */
export function namesWithElementContent({ declarations }: DocumentType): Set<string> {
  const models = new Map<string, string>();
  for (const item of declarations) {
    if (item.kind === "element" && !models.has(item.name)) models.set(item.name, item.model);
  }
  return new Set([...models].filter(([, model]) => /^\((?!#PCDATA)/.test(model)).map(([name]) => name));
}
