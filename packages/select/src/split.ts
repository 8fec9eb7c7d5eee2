import { checkValue, POSITIVE } from "@xmlpipe/errors";
import { EventQueue } from "@xmlpipe/gathering";
import { isWhitespace } from "@xmlpipe/lexical";
import { parseElementPath, type Path, type PathOptions } from "@xmlpipe/path";
import type { DocumentType, Receiver, Stage } from "@xmlpipe/receiver";
import { IS_PART } from "@xmlpipe/receiver/internal";
import { LeftOut, TEXT } from "./left-out";
import { inFrontOf } from "./lookahead";
import type { OpenTag } from "./open-tag";
import { type Onward, PathFilter } from "./path-filter";

class Splitter extends PathFilter {
  /** The events that each part starts with. */
  private prolog = new EventQueue();
  /** The depth of the record being passed on, or 0. */
  private recordAt = 0;
  /** How many of the open elements the current part has started, and how many records it has. */
  private sent = 0;
  private count = 0;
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
    this.startProlog(0);
    this.recordAt = this.sent = this.count = 0;
    this.leftOut = new LeftOut(this);
    super.open();
  }

  override startDocument(properties: number): void {
    this.restartPositions(properties);
    this.startProlog(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.prolog.documentType(doctype, locationId);
  }

  override setUnparsedEntity(name: string, systemId: string, publicId: string | null): void {
    this.prolog.setUnparsedEntity(name, systemId, publicId);
  }

  override endDocument(): void {
    // Each part has been ended with its root.
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.recordAt !== 0) this.next.characters(text, locationId, properties);
    else if (!isWhitespace(text)) this.leftOut.add(this.depth, TEXT, locationId);
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.recordAt !== 0) this.next.skippedEntity(name, locationId);
    else this.leftOut.add(this.depth, TEXT, locationId);
  }

  protected override onward(): Onward | null {
    return this.recordAt === 0 ? null : this.next;
  }

  protected enter(_tag: OpenTag, selected: boolean): void {
    if (selected) this.recordAt ||= this.depth;
    if (this.recordAt === 0) return;
    this.leftOut.record(this.depth);
    if (this.sent === 0) this.prolog.replay(this.next);
    while (this.sent < this.depth) {
      const tag = this.tags[this.sent++];
      if (this.sent < this.recordAt) tag.properties |= IS_PART;
      tag.sendTo(this.next);
    }
  }

  protected leave(): void {
    const { locationId, nameCode } = this.tags[this.depth - 1];
    this.leftOut.leave(this.depth, nameCode, locationId);
    if (this.sent < this.depth) return;
    const endsRecord = this.recordAt === this.depth;
    if (endsRecord) this.recordAt = 0;
    const staying = endsRecord && ++this.count === this.every ? 0 : this.depth - 1;
    for (; this.sent > staying; this.sent--) this.next.endElement();
    if (staying > 0) return;
    this.count = 0;
    this.next.endDocument();
  }

  protected passesContent(): boolean {
    return this.recordAt !== 0;
  }

  private startProlog(properties: number): void {
    this.prolog = new EventQueue();
    this.prolog.startDocument(properties | IS_PART);
  }
}

/**
 * Deals the selected elements into documents of `every` each, from `startDocument` to `endDocument`. Each has the
 * DOCTYPE and the tags of its records' ancestors. Other elements and text are left out, with a warning. An
 * element inside a selected one stays there.
 */
export function split(path: string, every: number, options: PathOptions = {}): Stage {
  const parsed = parseElementPath(path, "split");
  checkValue(every, POSITIVE, "the number of records for each part");
  return (next) => inFrontOf(new Splitter(next, parsed, options, every));
}
