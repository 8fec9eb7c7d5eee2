import { RecordSize } from "@xmlpipe/buffers";
import { errorAt, isWhitespace, shorten } from "@xmlpipe/core";
import type { XmlElement } from "@xmlpipe/tree";
import { failForRecordIn, isMarked, withoutMark } from "../match/kept-elements";
import type { OpenTag } from "../match/open-tag";
import { Unmatched } from "../match/path-filter";
import { ContextChildren } from "./context-children";
import { MatchCollector } from "./match-collector";

/** Collects records, and gives their ancestors the elements that the option `context` selects. A marker must stand in front. */
export class ContextCollector extends MatchCollector {
  /** By the depth of the parent. */
  private children: (ContextChildren | undefined)[] = [];
  private keptSize!: RecordSize;
  private isTagMarked = false;
  /** The start tag of the outermost tree that is being built, if that tree is to be kept. */
  private keptTag: OpenTag | null = null;
  /** Whether that tree is a record. */
  private isRecord = false;
  private hasRecords = false;
  /** For each name that was kept: the location of the first such element, or null once a record has been given one. */
  private unused = new Map<string, number | null>();

  override open(): void {
    this.children = [];
    this.unused = new Map();
    this.hasRecords = false;
    this.keptSize = new RecordSize(this, () => "the context that starts here");
    super.open();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.isTagMarked = isMarked(properties);
    super.startElement(nameCode, typeCode, locationId, withoutMark(properties));
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.building.length === 0 && this.depth > 0 && !isWhitespace(text)) {
      this.childrenAt(this.depth).leaveOut("#text");
    }
    super.characters(text, locationId, properties);
  }

  override close(): void {
    super.close();
    if (!this.hasRecords) return;
    for (const [name, locationId] of this.unused) {
      if (locationId === null) continue;
      const cause = "a context element must come before the record, and be a child of one of its ancestors";
      const reason = `no record has <${shorten(name)}> as its context; ${cause}`;
      this.getPipelineConfiguration().warn(errorAt(this, locationId, "never-matches", reason));
    }
  }

  protected override unmatched(): Unmatched {
    return Unmatched.Read;
  }

  protected override enter(tag: OpenTag, selected: boolean): void {
    if (this.building.length === 0) {
      this.keptTag = this.isTagMarked ? tag : null;
      this.isRecord = selected;
      this.hasRecords ||= selected;
      if (selected) this.noteUse();
      else if (this.isTagMarked) return this.enterUndelivered(tag);
    } else if (selected && !this.isRecord && this.keptTag !== null) {
      failForRecordIn(this.keptTag, tag, "kept as context");
    }
    super.enter(tag, selected);
  }

  protected override leave(): void {
    const { building, depth } = this;
    const isOutside = building.length === 0;
    const isLeftOut = isOutside || (building.length === 1 && this.keptTag === null);
    super.leave();
    if (isOutside) {
      this.keptSize.length -= this.children[depth]?.length ?? 0;
      this.children[depth] = undefined;
    }
    if (isLeftOut && depth > 1) this.childrenAt(depth - 1).leaveOut(this.tags[depth - 1].name.localName);
  }

  protected override finished(element?: XmlElement): void {
    // A record is copied, because its consumer may change it.
    if (element && this.building.length === 0 && this.keptTag !== null) {
      this.keep(this.isRecord ? element.clone() : element, this.keptTag.locationId);
    }
    super.finished();
  }

  protected override fillShell(shell: XmlElement, depth: number): void {
    this.childrenAt(depth).fill(shell);
  }

  /** Adds the element that has just ended to the children of its parent. */
  private keep(element: XmlElement, locationId: number): void {
    const { depth, keptSize, size, unused } = this;
    if (!unused.has(element.name)) unused.set(element.name, locationId);
    if (depth === 1) return;
    if (keptSize.length === 0) keptSize.start(locationId);
    keptSize.add(size.length);
    this.childrenAt(depth - 1).keep(element, size.length);
    this.renewShells(depth - 1);
  }

  private childrenAt(depth: number): ContextChildren {
    return (this.children[depth] ??= new ContextChildren(
      this.tags[depth - 1].name.displayName,
      this.getPipelineConfiguration(),
    ));
  }

  /** Notes that the record which starts here has all that is being kept. */
  private noteUse(): void {
    for (let depth = 1; depth < this.depth; depth++) {
      const children = this.children[depth];
      if (children === undefined) continue;
      while (children.used < children.kept.length) this.unused.set(children.kept[children.used++].name, null);
    }
  }
}
