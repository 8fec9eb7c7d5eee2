import { checkValue, errorAt, shorten, STRING, XML_NAMESPACE } from "@xmlpipe/core";
import type { QName, Receiver, Stage } from "@xmlpipe/receiver";
import type { StartTag } from "./start-tag";
import { StartTagFilter } from "./start-tag-filter";

class NamespaceReducer extends StartTagFilter {
  protected startTag({ namespaces }: StartTag): void {
    for (const [prefix, uri] of namespaces) if (this.resolvePrefix(prefix) === uri) namespaces.delete(prefix);
  }
}

class NamespaceMover extends StartTagFilter {
  constructor(
    next: Receiver,
    private readonly moves: (uri: string) => boolean,
    private readonly to: string,
  ) {
    super(next);
  }

  protected startTag(tag: StartTag): void {
    const { moves, to } = this;
    const { attributes, name, namespaces } = tag;
    for (const [prefix, uri] of namespaces) {
      if (!moves(uri)) continue;
      if (to === "" || uri === "" || prefix === "xml") namespaces.delete(prefix);
      else namespaces.set(prefix, to);
    }
    if (moves(name.uri)) tag.nameCode = this.names.allocate(to && name.prefix, to, name.localName);
    let isChecked = false;
    for (let i = 0; i < attributes.length; i++) {
      const old = attributes.getNodeName(i);
      if (old === null || !this.movesAttribute(old)) continue;
      if (!isChecked) this.checkClashes(tag);
      isChecked = true;
      attributes.renameAttribute(i, { prefix: to && old.prefix, uri: to, localName: old.localName });
    }
  }

  /** An attribute without a prefix is in no namespace, and stays there. */
  private movesAttribute({ uri }: QName): boolean {
    return uri !== "" && this.moves(uri);
  }

  /** Throws if two attributes would get the same name. Call it before any is renamed, so that it can name both. */
  private checkClashes(tag: StartTag): void {
    const byLocalName = new Map<string, string>();
    for (let i = 0; i < tag.attributes.length; i++) {
      const name = tag.attributes.getNodeName(i);
      if (name === null || (name.uri !== this.to && !this.movesAttribute(name))) continue;
      const other = byLocalName.get(name.localName);
      byLocalName.set(name.localName, name.displayName);
      if (other === undefined) continue;
      const both = `the attributes ${shorten(other)} and ${shorten(name.displayName)} of <${shorten(tag.name.displayName)}>`;
      throw errorAt(
        this,
        tag.locationId,
        "duplicate-attribute",
        `${both} would get the same name; drop or rename one of them first`,
      );
    }
  }
}

/** Drops the declarations that repeat what is in scope, and repairs as `repairNamespaces` does. */
export const reduceNamespaces = (): Stage => (next) => new NamespaceReducer(next);

/** Moves the names of one namespace to another. The empty string is no namespace; plain attributes stay in that. */
export function moveNamespace(from: string, to: string): Stage {
  for (const uri of [from, to]) checkValue(uri, STRING, "a namespace URI");
  return (next) => new NamespaceMover(next, (uri) => uri === from, to);
}

/**
 * Takes names out of the given namespaces, or without arguments out of all but that of `xml:`.
 *
 * Prefixes inside values and text stay as they are. It throws if an element would then have two attributes of one
 * name.
 */
export function removeNamespaces(...uris: string[]): Stage {
  for (const uri of uris) checkValue(uri, STRING, "a namespace URI");
  const moves = (uri: string): boolean => (uris.length > 0 ? uris.includes(uri) : uri !== XML_NAMESPACE);
  return (next) => new NamespaceMover(next, moves, "");
}
