// With the option `ordered`, an element lists its content. White space in that list may be layout, which is left out; but
// it is text if any element around it has text, and that may show only later. So the lists are cleaned at the very end.
import { Role, wellKnownRole } from "@xmlpipe/filters/internal";
import { isWhitespace, splitName } from "@xmlpipe/lexical";

/** What is known of an open element's white space. */
interface Level {
  isText: boolean;
  keepsSpace: boolean;
  /** How many lists there were before it. */
  readonly from: number;
}

/** Takes the layout out of lists of content, by the rules of `stripWhitespace`. */
export class LayoutRemover {
  private readonly levels: Level[] = [];
  private readonly lists: unknown[][] = [];
  private root = "";

  start(name: string, uri: string): void {
    const [, localName] = splitName(name);
    const outer = this.levels.at(-1);
    if (outer === undefined) this.root = localName;
    const role = wellKnownRole(uri, localName, this.root);
    if (outer !== undefined && role === Role.Inline) outer.isText = true;
    const keepsSpace = outer?.keepsSpace === true;
    this.levels.push({ isText: role !== Role.None, keepsSpace, from: this.lists.length });
  }

  attribute(name: string, value: string): void {
    if (name !== "xml:space" || (value !== "preserve" && value !== "default")) return;
    this.levels[this.levels.length - 1].keepsSpace = value === "preserve";
  }

  /** The current element has text that is no layout. */
  foundText(): void {
    this.levels[this.levels.length - 1].isText = true;
  }

  end(list: unknown[] | null): void {
    const { isText, keepsSpace, from } = this.levels.pop() as Level;
    if (isText) this.lists.length = from;
    else if (list !== null && !keepsSpace) this.lists.push(list);
    if (this.levels.length > 0) return;
    for (const each of this.lists.splice(0)) {
      let length = 0;
      for (const item of each) if (typeof item !== "string" || !isWhitespace(item)) each[length++] = item;
      each.length = length;
    }
  }
}
