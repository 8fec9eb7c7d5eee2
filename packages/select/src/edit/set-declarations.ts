import type { PendingTag } from "@xmlpipe/buffers";
import { declarationFault, NamespaceScope, shorten } from "@xmlpipe/core";
import type { QName } from "@xmlpipe/receiver";

/** Sets declarations in a stream. Each counts for the names that relied on the one that it replaces, as in a text editor. */
export class SetDeclarations {
  /** For a prefix whose nearest declaration was set, that URI with a mark in front, since it may be empty. */
  private readonly scope = new NamespaceScope();
  private depth = 0;
  /** The depth of the outermost element that has had one set, or 0. */
  private setDepth = 0;

  /** Whether names may have to change here. */
  get isActive(): boolean {
    return this.setDepth !== 0;
  }

  enter({ namespaces }: PendingTag): void {
    this.depth++;
    this.scope.enter();
    if (this.isActive) for (const prefix of namespaces.keys()) this.scope.bind(prefix, "");
  }

  set(tag: PendingTag, prefix: string, uri: string): void {
    const isEmpty = prefix !== "" && uri === "";
    const message = isEmpty
      ? `xmlns:${shorten(prefix)} cannot be set to nothing`
      : declarationFault(prefix, uri);
    if (message !== null) tag.fail("bad-namespace", message);
    tag.namespaces.set(prefix, uri);
    this.scope.bind(prefix, `=${uri}`);
    this.setDepth ||= this.depth;
  }

  /** Gives a tag's names the namespaces that were set. */
  apply(tag: PendingTag): void {
    if (!this.isActive) return;
    const { attributes, pool } = tag;
    const newNameCode = ({ prefix, localName }: QName): number | null => {
      const marked = prefix === "xml" ? "" : this.scope.resolve(prefix);
      // Without namespace processing, a name's prefix is part of its local name.
      return marked === "" || localName.includes(":")
        ? null
        : pool.allocate(prefix, marked.slice(1), localName);
    };
    tag.nameCode = newNameCode(tag.name) ?? tag.nameCode;
    for (let i = 0; i < attributes.length; i++) {
      const name = attributes.getNodeName(i);
      const nameCode = name === null || name.prefix === "" ? null : newNameCode(name);
      if (nameCode !== null) attributes.renameAttribute(i, nameCode);
    }
  }

  leave(): void {
    if (this.setDepth === this.depth) this.setDepth = 0;
    this.depth--;
    this.scope.leave();
  }
}
