import { isName } from "@xmlpipe/core";
import type { DocumentType } from "@xmlpipe/receiver";

/**
 * Whether an internal subset is safe between `[` and `]`: its quotes, comments and instructions are all closed, and
 * it has no `]` outside them.
 */
function staysInBrackets(subset: string): boolean {
  const closers: Record<string, string> = { "<!--": "-->", "<?": "?>", '"': '"', "'": "'" };
  const opener = /<!--|<\?|["'\]]/g;
  for (let match = opener.exec(subset); match !== null; match = opener.exec(subset)) {
    const end = match[0] === "]" ? -1 : subset.indexOf(closers[match[0]], opener.lastIndex);
    if (end < 0) return false;
    opener.lastIndex = end + closers[match[0]].length;
  }
  return true;
}

/** The error message if a DOCTYPE would break out of its markup, or else null. */
export function doctypeFault({ name, publicId, systemId, internalSubset }: DocumentType): string | null {
  if (!isName(name)) return "its name is not an XML name";
  if (systemId?.includes('"') === true && systemId.includes("'")) {
    return "its system id has both kinds of quote";
  }
  if (publicId !== null && systemId === null) return "it has a public id but no system id";
  if (/[^ \n\w'()+,./:=?;!*#@$%-]/.test(publicId ?? "")) {
    return "its public id has a character that is not allowed in one";
  }
  return staysInBrackets(internalSubset ?? "")
    ? null
    : "its internal subset has a stray ] or an unclosed part";
}

/** The attribute defaults that a parser will take from this DOCTYPE, as element name → attribute name → value. */
export function defaultsOf({
  declarations,
  systemId,
  internalSubset,
}: DocumentType): Map<string, Map<string, string>> {
  const defaults = new Map<string, Map<string, string>>();
  if (systemId === null && internalSubset === null) return defaults;
  for (const item of declarations) {
    if (item.kind !== "attribute" || item.value === null) continue;
    const ofElement = defaults.get(item.element) ?? new Map<string, string>();
    ofElement.set(item.name, item.value);
    defaults.set(item.element, ofElement);
  }
  return defaults;
}
