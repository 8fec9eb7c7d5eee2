import { RecordSize } from "@xmlpipe/buffers";
import { errorAt, shorten } from "@xmlpipe/core";
import { keepChildren, type XmlElement } from "@xmlpipe/tree";
import { failForRecordIn, isMarked, withoutMark } from "../match/kept-elements";
import type { OpenTag } from "../match/open-tag";
import { MatchCollector } from "./match-collector";

/** What is known of the children that an open element outside the records has had so far. */
class Children {
  readonly kept: XmlElement[] = [];
  /** The characters of the kept ones, for `maxRecordLength`. */
  length = 0;
  /** How many of the kept ones a record has been given. */
  used = 0;
  /** The local names of the others, numbered in the order in which they first came. */
  readonly leftOut = new Map<string, number>();
}

/** Collects records, and gives their ancestors the elements that the option `context` selects. A marker must stand in front. */
export class ContextCollector extends MatchCollector {
  /** By the depth of the parent. */
  private children: (Children | undefined)[] = [];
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
    this.keptSize = new RecordSize(this, () => "what the option context keeps from here");
    super.open();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.isTagMarked = isMarked(properties);
    super.startElement(nameCode, typeCode, locationId, withoutMark(properties));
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
    if (isLeftOut && depth > 1) this.noteLeftOut(this.tags[depth - 1].name.localName);
  }

  protected override finished(element?: XmlElement): void {
    // A record is copied, because its consumer may change it.
    if (element && this.building.length === 0 && this.keptTag !== null) {
      this.keep(this.isRecord ? element.clone() : element, this.keptTag.locationId);
    }
    super.finished();
  }

  protected override fillShell(shell: XmlElement, depth: number): void {
    const { kept, leftOut } = (this.children[depth] ??= new Children());
    const { size } = leftOut;
    keepChildren(shell, kept, (localName) => (leftOut.get(localName) ?? size) < size);
  }

  /** Adds the element that has just ended to the children of its parent. */
  private keep(element: XmlElement, locationId: number): void {
    const { depth, keptSize, size, unused } = this;
    if (!unused.has(element.name)) unused.set(element.name, locationId);
    if (depth === 1) return;
    const children = (this.children[depth - 1] ??= new Children());
    if (keptSize.length === 0) keptSize.start(locationId);
    keptSize.add(size.length);
    children.length += size.length;
    children.kept.push(element);
    this.renewShells(depth - 1);
  }

  private noteLeftOut(localName: string): void {
    const { leftOut } = (this.children[this.depth - 1] ??= new Children());
    if (leftOut.has(localName)) return;
    leftOut.set(localName, leftOut.size);
    this.renewShells(this.depth - 1);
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
