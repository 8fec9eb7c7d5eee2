// With the option `ordered`, an element lists its content. White space in that list may be layout, which is left out; but
// it is text if any element around it has text, and that may show only later. So the lists are cleaned at the very end.
import { isWhitespace } from "@xmlpipe/core";
import { Keep } from "@xmlpipe/filters";

/** Takes the layout out of lists of content. */
export class LayoutRemover {
  /** The lists whose white space is layout so far. */
  private readonly lists: unknown[][] = [];
  /** For each open element, the length of `lists` when it started. */
  private readonly starts: number[] = [];

  start(): void {
    this.starts.push(this.lists.length);
  }

  /** Ends an element. `keep` says why its white space is content. */
  end(list: unknown[] | null, keep: Keep): void {
    const start = this.starts.pop() as number;
    if ((keep & Keep.Mixed) !== 0) this.lists.length = start;
    else if (list !== null && keep === Keep.Nothing) this.lists.push(list);
    if (this.starts.length > 0) return;
    for (const each of this.lists.splice(0)) {
      let length = 0;
      for (const item of each) if (typeof item !== "string" || !isWhitespace(item)) each[length++] = item;
      each.length = length;
    }
  }
}
