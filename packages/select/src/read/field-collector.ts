import { SKIP, type Subtree, WANTS } from "@xmlpipe/receiver";
import { type Expression, type Path, type PathOptions, ReadChildren } from "@xmlpipe/xpath";
import { type Match, MatchCollector } from "./match-collector";

/** Collects records of which only some fields will be read. It lets the scanner skip the children that no field looks at. */
export class FieldCollector extends MatchCollector {
  private readChildren!: ReadChildren;

  constructor(
    path: Path,
    options: PathOptions,
    private readonly fields: readonly Expression[],
    deliver: (match: Match) => void,
  ) {
    super(path, options, deliver);
  }

  override open(): void {
    this.readChildren = ReadChildren.byFields(this.fields, this.names);
    super.open();
  }

  override [WANTS](subtree: Subtree): boolean {
    if (this.building.length !== 1) return super[WANTS](subtree);
    return (
      subtree.isHeld ||
      this.readChildren.includes(subtree.nameCode) ||
      this.matcher.looksInto(subtree, this.names)
    );
  }

  override [SKIP](subtree: Subtree): void {
    // The limit must not depend on what happens to be skipped.
    if (this.building.length > 0) this.size.add(subtree.markupLength + subtree.valueLength);
  }
}
