import { checkOptions, checkValue, isWhitespace, POSITIVE, STRING } from "@xmlpipe/core";
import { type DocumentType, IS_PART, type Receiver, type Stage } from "@xmlpipe/receiver";
import { parseElementPath, type Path, type PathOptions } from "@xmlpipe/xpath";
import { failForRecordIn, isMarked, markingKept, withoutMark } from "../match/kept-elements";
import { withLookahead } from "../match/lookahead";
import type { OpenTag } from "../match/open-tag";
import { type TagReceiver, PathFilter } from "../match/path-filter";
import { Header } from "./header";
import { LeftOut, TEXT } from "./left-out";

/** How to read the paths, and what each part repeats. */
export interface SplitOptions extends PathOptions {
  /** A path. The elements that it selects before the first record are in every part. Default: none. */
  readonly repeat?: string;
}

const SPLIT_OPTIONS = { repeat: STRING };

class Splitter extends PathFilter {
  private header!: Header;
  /** The depth of the repeated element that is being copied into the header, or 0. */
  private repeatedDepth = 0;
  /** Whether the option `repeat` selects the latest start tag. */
  private isTagMarked = false;
  /** The depth of the record being passed on, or 0. */
  private recordDepth = 0;
  /** How many of the open elements the current part has started, and how many records it has. */
  private sentDepth = 0;
  private recordCount = 0;
  private leftOut = new LeftOut(this);

  constructor(
    next: Receiver,
    path: Path,
    options: PathOptions,
    private readonly every: number,
  ) {
    super(next, path, options);
  }

  override open(): void {
    this.header = new Header(this, 0);
    this.getPipelineConfiguration().declareHeld(() =>
      this.header.events.length === 0 ? null : this.header.events.range,
    );
    this.repeatedDepth = this.recordDepth = this.sentDepth = this.recordCount = 0;
    this.leftOut = new LeftOut(this);
    super.open();
  }

  override startDocument(properties: number): void {
    this.restartPositions(properties);
    this.header = new Header(this, properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.header.events.documentType(doctype, locationId);
  }

  override setUnparsedEntity(name: string, systemId: string, publicId: string | null): void {
    this.header.events.setUnparsedEntity(name, systemId, publicId);
  }

  override endDocument(): void {
    // Each part has been ended with its root.
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.isTagMarked = isMarked(properties);
    super.startElement(nameCode, typeCode, locationId, withoutMark(properties));
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.recordDepth !== 0) this.next.characters(text, locationId, properties);
    else if (this.repeatedDepth !== 0) this.header.events.characters(text, locationId, properties);
    else if (!isWhitespace(text)) this.leftOut.add(this.depth, TEXT, locationId);
  }

  override comment(text: string, locationId: number, properties: number): void {
    if (this.repeatedDepth !== 0) this.header.events.comment(text, locationId, properties);
    else super.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    if (this.repeatedDepth !== 0) {
      this.header.events.processingInstruction(target, data, locationId, properties);
    } else super.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.recordDepth !== 0) this.next.skippedEntity(name, locationId);
    else if (this.repeatedDepth !== 0) this.header.events.skippedEntity(name, locationId);
    else this.leftOut.add(this.depth, TEXT, locationId);
  }

  protected override bypassTarget(): TagReceiver | null {
    return this.recordDepth === 0 ? null : this.next;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    const { header } = this;
    if (selected && this.repeatedDepth !== 0) {
      failForRecordIn(this.tags[this.repeatedDepth - 1], tag, "repeated in each part");
    }
    if (selected) this.recordDepth ||= this.depth;
    else if (this.isTagMarked && !header.isUsed) this.repeatedDepth ||= this.depth;
    if (this.recordDepth === 0 && this.repeatedDepth === 0) return;
    this.leftOut.noteKept(this.depth);
    if (this.repeatedDepth !== 0) return header.enter(this.tags, this.depth, this.repeatedDepth);
    if (this.sentDepth === 0) {
      header.isUsed = true;
      header.events.replay(this.next);
      this.sentDepth = header.depth;
    }
    while (this.sentDepth < this.depth) {
      const tag = this.tags[this.sentDepth++];
      if (this.sentDepth < this.recordDepth) tag.properties |= IS_PART;
      tag.sendTo(this.next);
    }
  }

  protected leave(): void {
    const { locationId, nameCode } = this.tags[this.depth - 1];
    this.leftOut.leave(this.depth, nameCode, locationId);
    this.header.leave(this.depth);
    if (this.repeatedDepth === this.depth) this.repeatedDepth = 0;
    if (this.sentDepth < this.depth) return;
    const endsRecord = this.recordDepth === this.depth;
    if (endsRecord) {
      this.recordDepth = 0;
      this.recordCount++;
    }
    const isPartFull = endsRecord && this.recordCount === this.every;
    const remainingDepth = isPartFull ? 0 : this.depth - 1;
    for (; this.sentDepth > remainingDepth; this.sentDepth--) this.next.endElement();
    if (remainingDepth > 0) return;
    this.recordCount = 0;
    this.next.endDocument();
  }

  protected passesContent(): boolean {
    return this.recordDepth !== 0;
  }
}

/**
 * Splits the input into documents with `every` selected elements each, sent from `startDocument` to `endDocument`.
 * Each document has the DOCTYPE and the tags of its records' ancestors. Other elements and text are left out, with a
 * warning, unless `repeat` selects them. A selected element inside another stays where it is.
 */
export function split(path: string, every: number, options: SplitOptions = {}): Stage {
  const parsed = parseElementPath(path, "split");
  checkValue(every, POSITIVE, "the number of records for each part");
  checkOptions(options, SPLIT_OPTIONS);
  const { repeat, ...pathOptions } = options;
  const splitting: Stage = (next) => withLookahead(new Splitter(next, parsed, pathOptions, every));
  if (typeof repeat !== "string") return splitting;
  const repeated = parseElementPath(repeat, "repeat");
  return (next) => markingKept(splitting(next), repeated, pathOptions);
}
