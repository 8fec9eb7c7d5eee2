import type { PendingTag } from "@xmlpipe/buffers";

/** The list is cut to half when it reaches twice this, so at least this many tags are remembered. */
const MOST_TAGS = 4096;

/** The start tags that a SAX filter was given and has not passed on. It has dropped them, or may yet send them. */
export class HeldTags {
  private readonly held: { readonly key: string; readonly tag: PendingTag }[] = [];
  /** How often each key is in the list, so that a tag that is not there costs no search. */
  private readonly counts = new Map<string, number>();

  get isEmpty(): boolean {
    return this.held.length === 0;
  }

  /** `key` is equal for tags with the same name and attributes. */
  add(key: string, tag: PendingTag): void {
    if (this.held.length === 2 * MOST_TAGS) this.forget(MOST_TAGS);
    this.held.push({ key, tag });
    this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
  }

  /** Takes out the latest or the earliest tag with a key. Filters keep the order, so all tags before it were dropped. */
  take(key: string, which: "latest" | "earliest"): PendingTag | null {
    if (!this.counts.has(key)) return null;
    const step = which === "latest" ? -1 : 1;
    let index = which === "latest" ? this.held.length - 1 : 0;
    while (this.held[index].key !== key) index += step;
    const { tag } = this.held[index];
    this.forget(index + 1);
    return tag;
  }

  /** Forgets the oldest tags, or all. */
  forget(count = this.held.length): void {
    for (const { key } of this.held.splice(0, count)) {
      const left = (this.counts.get(key) ?? 0) - 1;
      if (left > 0) this.counts.set(key, left);
      else this.counts.delete(key);
    }
  }
}
