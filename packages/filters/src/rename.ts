import { checkValue, either, FUNCTION, STRING_RECORD } from "@xmlpipe/errors";
import { notAName, parseName } from "@xmlpipe/gathering";
import { type QName, type Stage, XmlError } from "@xmlpipe/receiver";
import { editStartTags } from "./start-tag-filter";

/**
 * From old names to new, as a record or as a function that returns nothing to keep a name.
 *
 * A key is `{uri}name`, `p:name` as the document writes it, or a plain `name`: for an element in any namespace, and
 * for an attribute in none. A new plain name keeps the old one's namespace.
 */
export type Renaming = Readonly<Record<string, string>> | ((name: QName) => string | undefined);

function asFunction(renaming: Renaming, anyNamespace: boolean): (name: QName) => string | undefined {
  checkValue(renaming, either(STRING_RECORD, FUNCTION), "the renaming");
  if (typeof renaming === "function") return renaming;
  const names = new Map(Object.entries(renaming));
  const bad = [...names].flat().find((name) => parseName(name) === null);
  if (bad !== undefined) throw new XmlError("bad-option", notAName(bad));
  const hasUris = [...names.keys()].some((key) => key.startsWith("{"));
  return ({ uri, localName, displayName }) =>
    (hasUris ? names.get(`{${uri}}${localName}`) : undefined) ??
    names.get(displayName) ??
    (anyNamespace ? names.get(localName) : undefined);
}

/** Renames elements. */
export function renameElements(renaming: Renaming): Stage {
  const newName = asFunction(renaming, true);
  return editStartTags((tag) => {
    const name = newName(tag.name);
    if (name !== undefined) tag.rename(name);
  });
}

/** Renames attributes. It is an error if an element then has two of one name. */
export function renameAttributes(renaming: Renaming): Stage {
  const newName = asFunction(renaming, false);
  return editStartTags((tag) => {
    for (let i = 0; i < tag.attributes.length; i++) {
      const old = tag.attributes.getNodeName(i);
      const name = old === null ? undefined : newName(old);
      if (name !== undefined) tag.renameAttribute(i, name);
    }
  });
}
