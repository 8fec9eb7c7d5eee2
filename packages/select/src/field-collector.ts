import { childrenNeededBy, parseTreePath, type Path, type PathOptions } from "@xmlpipe/path";
import type { Receiver } from "@xmlpipe/receiver";
import type { XmlElement } from "@xmlpipe/tree";
import type { OpenTag } from "./open-tag";
import type { Onward } from "./path-filter";
import { collectMatches, elementPathIn, MatchCollector, withFront } from "./record-collector";

/** Builds of each outermost record only the children of some names. A match inside it is built whole. */
class FieldCollector extends MatchCollector {
  /** The depth of the child that is being passed over, or 0. */
  private skippedAt = 0;
  /** By name code, whether a child is needed. */
  private verdicts: (boolean | undefined)[] = [];

  constructor(
    path: Path,
    options: PathOptions,
    private readonly children: ReadonlySet<string>,
    deliver: (match: XmlElement | string) => void,
  ) {
    super(path, options, deliver);
  }

  override open(): void {
    this.skippedAt = 0;
    this.verdicts = [];
    super.open();
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.building.length > 1) super.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    if (this.building.length > 1) super.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    if (this.building.length > 1) super.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.building.length > 1) super.skippedEntity(name, locationId);
  }

  protected override onward(): Onward | null {
    return this.building.length > 1 ? super.onward() : null;
  }

  protected override enter(tag: OpenTag, selected: boolean): void {
    if (this.skippedAt === 0) {
      if (selected || this.building.length !== 1 || this.isNeeded(tag)) super.enter(tag, selected);
      else this.skippedAt = this.depth;
    } else if (selected) {
      // A match may be asked about its ancestors, so from here on this child is built after all.
      for (const above of this.tags.slice(this.skippedAt - 1, this.depth - 1)) super.enter(above, false);
      this.skippedAt = 0;
      super.enter(tag, true);
    }
  }

  protected override leave(): void {
    if (this.skippedAt === 0) super.leave();
    else if (this.skippedAt === this.depth) this.skippedAt = 0;
  }

  /** Without namespace processing, a prefix is part of the local name. */
  private isNeeded(tag: OpenTag): boolean {
    return (this.verdicts[tag.nameCode] ??= this.children.has(tag.name.localName.replace(/^.*:/, "")));
  }
}

/** `collectMatches` for matches that are asked nothing but these fields, and so may lack what those cannot reach. */
export function collectFields(
  path: string,
  deliver: (match: XmlElement | string) => void,
  options: PathOptions,
  fields: readonly string[],
): Receiver & { flush(): void } {
  const parsed = elementPathIn(path);
  const children = childrenNeededBy(fields.map((field) => parseTreePath(field).expression));
  if (parsed === null || children === null) return collectMatches(path, deliver, { ...options, fields });
  return withFront(new FieldCollector(parsed, options, children, deliver));
}
