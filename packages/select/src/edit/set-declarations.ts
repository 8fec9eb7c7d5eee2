import type { PendingTag } from "@xmlpipe/buffers";
import { declarationErrorMessage, NamespaceScope, shorten } from "@xmlpipe/core";
import type { QName } from "@xmlpipe/receiver";

/**
 * Sets namespace declarations in a stream. As when `xmlns:p` is changed in a text editor, the names that used the old
 * declaration move to the new namespace.
 */
export class SetDeclarations {
  /**
   * Maps a prefix to `=` and the new URI if its nearest declaration was set, and to "" if not. The `=` is needed
   * because the new URI may itself be empty.
   */
  private readonly scope = new NamespaceScope();
  private depth = 0;
  /** The depth of the outermost open element on which a declaration was set, or 0. */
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
      : declarationErrorMessage(prefix, uri);
    if (message !== null) tag.fail("bad-namespace", message);
    tag.namespaces.set(prefix, uri);
    this.scope.bind(prefix, `=${uri}`);
    this.setDepth ||= this.depth;
  }

  /** Moves the names of an element and its attributes to the namespaces that were set for their prefixes. */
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
