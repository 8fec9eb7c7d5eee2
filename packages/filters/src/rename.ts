import { notAName, parseName } from "@xmlpipe/buffers";
import { checkValue, either, errorAt, FUNCTION, shorten, STRING_RECORD, XmlError } from "@xmlpipe/core";
import type { QName, Receiver, Stage } from "@xmlpipe/receiver";
import { PlainNames } from "./plain-names";
import type { StartTag } from "./start-tag";
import { editStartTags, StartTagFilter } from "./start-tag-filter";

/**
 * From old names to new, as a record or as a function that returns nothing to keep a name.
 *
 * A key is `{uri}name`, `p:name` as the document writes it, or a plain `name`: for an element in any namespace, and
 * for an attribute in none. A new plain name keeps the old one's namespace.
 */
export type Renaming = Readonly<Record<string, string>> | ((name: QName) => string | undefined);

/** A renaming as a function. With `anyNamespace`, a plain key matches in every namespace. */
export function renamerFor(renaming: Renaming, anyNamespace: boolean): (name: QName) => string | undefined {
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

/** Renames elements, and warns where a plain name in the record stands for elements of two namespaces. */
class ElementRenamer extends StartTagFilter {
  private plainNames = new PlainNames();

  constructor(
    next: Receiver,
    private readonly newName: (name: QName) => string | undefined,
    /** The record's keys; null for a function, which sees the namespace itself. */
    private readonly keys: ReadonlySet<string> | null,
  ) {
    super(next);
  }

  override open(): void {
    this.plainNames = new PlainNames();
    super.open();
  }

  protected startTag(tag: StartTag): void {
    const { uri, localName, displayName } = tag.name;
    const name = this.newName(tag.name);
    if (name === undefined) return;
    tag.rename(name);
    const { keys } = this;
    if (
      keys === null ||
      keys.has(`{${uri}}${localName}`) ||
      (displayName !== localName && keys.has(displayName))
    ) {
      return;
    }
    const ambiguity = this.plainNames.add(localName, uri);
    if (ambiguity === null) return;
    const fault = `${ambiguity}, and both are renamed; to choose one, write {uri}${shorten(localName)}`;
    this.getPipelineConfiguration().warn(errorAt(this, tag.locationId, "ambiguous-name", fault));
  }
}

/** Renames elements. */
export function renameElements(renaming: Renaming): Stage {
  const newName = renamerFor(renaming, true);
  const keys = typeof renaming === "function" ? null : new Set(Object.keys(renaming));
  return (next) => new ElementRenamer(next, newName, keys);
}

/** Renames attributes. It is an error if an element then has two of one name. */
export function renameAttributes(renaming: Renaming): Stage {
  const newName = renamerFor(renaming, false);
  return editStartTags((tag) => {
    for (let i = 0; i < tag.attributes.length; i++) {
      const old = tag.attributes.getNodeName(i);
      const name = old === null ? undefined : newName(old);
      if (name !== undefined) tag.renameAttribute(i, name);
    }
  });
}
