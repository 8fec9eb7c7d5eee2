import type { Path, PathOptions } from "@xmlpipe/path";
import type { Receiver } from "@xmlpipe/receiver";
import { marginIn, ORIGIN, unitBetween } from "@xmlpipe/tree";
import type { OpenTag } from "./open-tag";
import { TreeFilter } from "./tree-filter";

/** Longer indentation is not worth following. */
const LONGEST_MARGIN = 1024;

/** The end of a run of text that goes on with another piece. */
export const endOfRun = (run: string, piece: string): string =>
  run === "" ? piece : (run + piece).slice(-LONGEST_MARGIN);

/** A TreeFilter whose records go back into the stream. Each learns how it is indented, so that edits can follow suit. */
export abstract class ChangingFilter extends TreeFilter {
  /** The end of the text since the last tag outside any record, and the same before each open element. */
  private gap = "";
  private readonly gaps: string[] = [];

  constructor(next: Receiver, path: Path, options: PathOptions) {
    super(next, path, options, { exact: true });
  }

  override characters(text: string, locationId: number, properties: number): void {
    if (this.building.length === 0) this.gap = endOfRun(this.gap, text);
    super.characters(text, locationId, properties);
  }

  protected override enter(tag: OpenTag, selected: boolean): void {
    const { depth, gaps } = this;
    if (this.building.length > 0) return super.enter(tag, selected);
    gaps[depth] = depth === 1 ? "" : this.gap;
    this.gap = "";
    super.enter(tag, selected);
    const indent = selected ? marginIn(gaps[depth]) : null;
    const details = indent === null ? null : this.building[0][ORIGIN]?.details;
    if (indent === null || !details) return;
    const outer = depth === 2 ? "" : marginIn(gaps[depth - 1]);
    details.indent = indent;
    details.unit = unitBetween(outer, indent) ?? undefined;
  }

  protected override leave(): void {
    this.gap = "";
    super.leave();
  }
}
