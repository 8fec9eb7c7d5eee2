// What counts as an id, and which URIs point into the signature's own document.
import type { PendingTag } from "@xmlpipe/buffers";
import { isNCName, shorten, splitName } from "@xmlpipe/core";
import type { XmlElement } from "@xmlpipe/tree";

/** An id is an attribute with one of these local names, in any namespace. There is no DTD that could say otherwise. */
const isIdName = (localName: string): boolean =>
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

/** The same for an element of a tree. */
export const idsOfElement = ({ attributes }: XmlElement): string[] =>
  Object.entries(attributes).flatMap(([name, value]) => (isIdName(splitName(name)[1]) ? value : []));

/** The error message if other verifiers could not follow `#id`, or else null. An id may start with a digit, as many do. */
export const idErrorMessage = (id: string): string | null =>
  id !== "" && isNCName(`_${id}`)
    ? null
    : `no reference can point to the id "${shorten(id)}", because it is not a name`;

/** What a same-document URI selects. */
export interface Selection {
  /** Null for the whole document. */
  readonly id: string | null;
  readonly keepsComments: boolean;
}

/** Reads a URI by section 4.4.3.3: only the two XPointer forms select comments. Returns null for any other address. */
export function selectionOf(uri: string): Selection | null {
  if (uri === "" || uri === "#xpointer(/)") return { id: null, keepsComments: uri !== "" };
  const pointer = /^#xpointer\(id\((['"])([^'"]+)\1\)\)$/.exec(uri);
  if (pointer !== null) return { id: pointer[2], keepsComments: true };
  return /^#[^()]+$/.test(uri) ? { id: uri.slice(1), keepsComments: false } : null;
}
