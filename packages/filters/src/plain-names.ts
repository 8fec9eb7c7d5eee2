import { shorten } from "@xmlpipe/core";

/** Notices when a plain name has matched elements in two namespaces, as `link` does `<link>` and `<atom:link>`. */
export class PlainNames {
  /** For each name, the namespace that it matched in; null once it has been reported. */
  private readonly uris = new Map<string, string | null>();

  /** Notes a match. The first time that a name has a second namespace, it returns the text of a warning. */
  add(name: string, uri: string): string | null {
    const earlier = this.uris.get(name);
    if (earlier === undefined) this.uris.set(name, uri);
    if (earlier === undefined || earlier === null || earlier === uri) return null;
    this.uris.set(name, null);
    const both = [earlier, uri].map((each) => shorten(each) || "no namespace").join(" and in ");
    return `the name ${shorten(name)} matched in ${both}`;
  }
}
