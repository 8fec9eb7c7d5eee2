// What counts as an id, and which URIs point into the signature's own document.
import type { PendingTag } from "@xmlpipe/buffers";

/** An id is an attribute with one of these local names, in any namespace. There is no DTD that could say otherwise. */
export const isIdName = (localName: string): boolean =>
  localName === "ID" || localName === "Id" || localName === "id";

/** The values of a start tag's id attributes. */
export function idsOf({ attributes, pool }: PendingTag): string[] {
  const ids = [];
  for (let i = 0; i < attributes.length; i++) {
    const { nameCode, value } = attributes.slots[i];
    if (isIdName(pool.getName(nameCode).localName)) ids.push(value);
  }
  return ids;
}

/** What a same-document URI selects. */
export interface Selection {
  /** Null for the whole document. */
  readonly id: string | null;
  readonly hasComments: boolean;
}

/** Reads a URI by section 4.4.3.3: only the two XPointer forms select comments. Returns null for any other address. */
export function selectionOf(uri: string): Selection | null {
  if (uri === "" || uri === "#xpointer(/)") return { id: null, hasComments: uri !== "" };
  const pointer = /^#xpointer\(id\((['"])([^'"]+)\1\)\)$/.exec(uri);
  if (pointer !== null) return { id: pointer[2], hasComments: true };
  return /^#[^()]+$/.test(uri) ? { id: uri.slice(1), hasComments: false } : null;
}
