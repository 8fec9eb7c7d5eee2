import { externalIdText } from "@xmlpipe/core";
import type { Declaration } from "@xmlpipe/receiver";

const reference = (character: string): string => `&#${character.charCodeAt(0)};`;
const entity = (name: string): string => `<!ENTITY ${name.replace(/^%/, "% ")}`;

/** A declaration as markup, for a SAX source that reports what the internal subset means but not its text. */
export function declarationText(item: Declaration): string {
  switch (item.kind) {
    case "element":
      return `<!ELEMENT ${item.name} ${item.model}>`;
    case "attribute": {
      const value = item.value === null ? null : `"${item.value.replace(/["&<\t\n\r]/g, reference)}"`;
      return `<!ATTLIST ${[item.element, item.name, item.type, item.mode, value].filter(Boolean).join(" ")}>`;
    }
    case "internal-entity":
      return `${entity(item.name)} "${item.value.replace(/["&%\r]/g, reference)}">`;
    case "external-entity":
      return `${entity(item.name)} ${externalIdText(item)}>`;
    case "unparsed-entity":
      return `${entity(item.name)} ${externalIdText(item)} NDATA ${item.notation}>`;
    case "notation":
      return `<!NOTATION ${item.name} ${externalIdText(item)}>`;
    case "skipped-entity":
      return item.name.startsWith("%") ? `${item.name};` : "";
    case "comment":
      return `<!--${item.text}-->`;
    case "instruction":
      return `<?${item.target} ${item.data}?>`;
  }
}
