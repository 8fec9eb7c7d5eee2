import { type NamePool, startsLine, type Subtree, TagField } from "@xmlpipe/receiver";
import { trailingIndentOf } from "./lines";

/** The set is copied for each change, so it must stay small. */
const MAX_NAMES = 256;

/** Follows a stream, and knows the names whose latest element had its first child element on the start tag's line. */
export class OneLineNames {
  /** The qualified names. A change makes a new set, so that an edit that is carried out later can keep this one. */
  names: ReadonlySet<string> = new Set();
  /** The name code of the latest start tag, until another tag follows. */
  private parent = -1;

  constructor(private readonly pool: NamePool) {}

  /** `gap` is the text before the tag. */
  startElement(nameCode: number, gap: string): void {
    if (this.parent >= 0) this.note(this.pool.getDisplayName(this.parent), trailingIndentOf(gap) === null);
    this.parent = nameCode;
  }

  endElement(): void {
    this.parent = -1;
  }

  /** Stands for the events of an element that the scanner has skipped. */
  skip({ nameCode, tags, tagsEnd }: Subtree, gap: string): void {
    this.startElement(nameCode, gap);
    for (let at: number = TagField.Size; at < tagsEnd; at += TagField.Size) {
      const before = at - TagField.Size;
      if (tags[at + TagField.Depth] <= tags[before + TagField.Depth]) continue;
      this.note(this.pool.getDisplayName(tags[before + TagField.NameCode]), !startsLine(tags, at));
    }
    this.endElement();
  }

  private note(name: string, isOneLine: boolean): void {
    if (this.names.has(name) === isOneLine || (isOneLine && this.names.size === MAX_NAMES)) return;
    const names = new Set(this.names);
    if (isOneLine) names.add(name);
    else names.delete(name);
    this.names = names;
  }
}
