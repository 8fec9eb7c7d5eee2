import type { EditTracker, Proposal } from "@xmlpipe/filters";
import type { HoldingStage } from "@xmlpipe/receiver";
import type { Output } from "@xmlpipe/serializer";

/** The white space of a line that the copier has left out. */
interface Line {
  readonly proposal: Proposal;
  readonly text: string;
  /** The line's position in the output, not counting the lines that have been put back. */
  readonly position: number;
}

/**
 * A removed node takes its line along only if the white space is layout, which later text may still disprove. So the
 * output is buffered from such a line on, and the line is put back if it turns out to be content.
 */
export class RemovedLines implements HoldingStage {
  private readonly lines: Line[] = [];
  /** How many bytes have been put back. */
  private restoredLength = 0;

  constructor(
    private readonly output: Output,
    /** Sees the events that are written, and decides which white space is layout. */
    readonly tracker: EditTracker,
  ) {}

  get heldSince(): number | null {
    return this.lines.at(0)?.proposal.position ?? null;
  }

  /** Notes that this white space has been left out at the end of the output. */
  add(proposal: Proposal, text: string): void {
    const { output } = this;
    this.lines.push({ proposal, text, position: output.position - this.restoredLength });
    output.pinnedAt = Math.min(output.pinnedAt, output.position);
  }

  stopWaiting(): void {
    if (this.lines.length === 0) return;
    this.tracker.stopWaiting();
    this.releaseDecided();
  }

  /** Releases the output up to the first line that is still undecided. */
  releaseDecided(): void {
    const { lines, output, tracker } = this;
    if (lines.length === 0) return;
    while (lines.length > 0 && tracker.isSettled(lines[0].proposal)) {
      const { proposal, text, position } = lines.shift() as Line;
      if (tracker.apply(proposal)) continue;
      output.insert(position + this.restoredLength, text);
      this.restoredLength += text.length;
    }
    output.pinnedAt = (lines.at(0)?.position ?? Infinity) + this.restoredLength;
  }
}
