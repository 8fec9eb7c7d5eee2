import { detach } from "@xmlpipe/core";
import { BaseReceiver } from "@xmlpipe/receiver";
import type { XmlElement } from "@xmlpipe/tree";
import type { Path, PathOptions } from "@xmlpipe/xpath";
import type { OpenTag } from "../match/open-tag";
import { TreeFilter } from "../match/tree-filter";

export type Match = XmlElement | string;

/** Delivers what a path selects, in document order. A match inside a record waits for the end of that record. */
export class MatchCollector extends TreeFilter {
  private waiting: Match[] = [];
  private selectedText = "";

  constructor(
    path: Path,
    options: PathOptions,
    private readonly deliver: (match: Match) => void,
  ) {
    super(new BaseReceiver(), path, options, {});
  }

  override open(): void {
    this.waiting = [];
    this.selectedText = "";
    super.open();
  }

  /** Delivers the complete matches. After an error, the records that are still open are left out. */
  flush(): void {
    if (this.waiting.length === 0) return;
    const { building, waiting } = this;
    this.waiting = [];
    const open = building.length > 0 ? new Set<Match>(building) : null;
    for (const match of waiting) if (open?.has(match) !== true) this.deliver(match);
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.building.length > 0) super.characters(text, locationId, properties);
    if (!this.selects("text")) return;
    if (this.building.length === 0) {
      if (this.selectedText === "") this.size.start(locationId);
      this.size.add(text.length);
    }
    this.selectedText += text;
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.endSelectedText();
    super.comment(text, locationId, properties);
    if (this.selects("comment")) this.found(text);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.endSelectedText();
    super.processingInstruction(target, data, locationId, properties);
    if (this.selects("instruction", target)) this.found(data);
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.selects("text")) this.warnOfSkipped(name, locationId);
    this.endSelectedText();
    super.skippedEntity(name, locationId);
  }

  override close(): void {
    super.close();
    this.endSelectedText();
  }

  protected override enter(tag: OpenTag, selected: boolean): void {
    this.endSelectedText();
    super.enter(tag, selected);
    if (selected) this.waiting.push(this.building[this.building.length - 1]);
    if (!this.path.selectsValues) return;
    if (this.path.selectsNamespaces) {
      for (const { text } of this.matcher.selectedNamespaces(tag)) this.found(text);
    }
    for (const index of this.matcher.selectedAttributes(tag)) this.found(tag.attributeValue(index));
  }

  /** Starts a tree for an element that is no match. `finished` gets it, and it is not delivered. */
  protected enterUndelivered(tag: OpenTag): void {
    super.enter(tag, true);
  }

  protected override leave(): void {
    this.endSelectedText();
    super.leave();
  }

  protected finished(_element?: XmlElement): void {
    if (this.building.length === 0) this.flush();
  }

  private endSelectedText(): void {
    if (this.selectedText === "") return;
    this.found(this.selectedText);
    this.selectedText = "";
  }

  private found(value: string): void {
    this.waiting.push(detach(value));
    this.finished();
  }
}
