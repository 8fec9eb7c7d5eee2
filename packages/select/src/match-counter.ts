import { parsePath, type Path, type PathOptions } from "@xmlpipe/path";
import { BaseReceiver, type Receiver } from "@xmlpipe/receiver";
import { inFrontOf } from "./lookahead";
import type { OpenTag } from "./open-tag";
import { type Onward, PathFilter } from "./path-filter";

class MatchCounter extends PathFilter {
  count = 0;
  private inText = false;

  constructor(path: Path, options: PathOptions) {
    super(new BaseReceiver(), path, options);
  }

  override open(): void {
    this.count = 0;
    super.open();
  }

  override characters(text: string): void {
    if (!this.path.selectsValues || this.inText || text === "") return;
    this.inText = true;
    if (this.selects("text")) this.count++;
  }

  override comment(): void {
    this.inText = false;
    if (this.selects("comment")) this.count++;
  }

  override processingInstruction(target: string): void {
    this.inText = false;
    if (this.selects("instruction", target)) this.count++;
  }

  protected override onward(): Onward {
    return this.next;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    this.inText = false;
    if (selected) this.count++;
    if (this.path.selectsValues) this.count += this.matcher.selectedAttributes(tag).length;
  }

  protected leave(): void {
    this.inText = false;
  }

  protected override passesBounds(): boolean {
    return false;
  }

  /** Asked only for a skipped entity, which ends a run of text. */
  protected passesContent(): boolean {
    return (this.inText = false);
  }
}

/** A receiver that counts what a path selects, and builds nothing. */
export function countMatches(path: string, options: PathOptions = {}): Receiver & { readonly count: number } {
  const counter = new MatchCounter(parsePath(path, "countMatches"), options);
  const head = inFrontOf(counter);
  return head === counter
    ? counter
    : (Object.defineProperty(head, "count", { get: () => counter.count }) as Receiver & { count: number });
}
