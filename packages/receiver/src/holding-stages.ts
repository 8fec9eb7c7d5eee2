/** After this many milliseconds of waiting for input, a source has stalled. */
export const STALL = 50;

/** A stage that holds events back until it has seen whether the open elements have text. */
export interface HoldingStage {
  /** The stream position of the oldest event that the stage holds, or null. When it changes, a new wait has begun. */
  readonly heldSince: number | null;
  /** Assumes that the open elements have no text, and passes on the events that were waiting to learn that. */
  stopWaiting(): void;
}

/** The holding stages of one run. The root of a live stream never ends, so they wait only as long as the input keeps coming. */
export class HoldingStages {
  private readonly stages = new Set<HoldingStage>();
  /** The stages' positions at the last wait for input, and how many milliseconds the run has waited at those positions. */
  private held = "";
  private waited = 0;
  private waitStart: number | null = null;

  add(stage: HoldingStage): void {
    this.stages.add(stage);
  }

  remove(stage: HoldingStage): void {
    this.stages.delete(stage);
  }

  /** The run starts to wait for input. Returns after how many milliseconds to call `stopWaiting`, or null if nothing is held. */
  startWait(): number | null {
    if (this.stages.size === 0) return null;
    const held = Array.from(this.stages, ({ heldSince }) => heldSince ?? [])
      .flat()
      .join();
    if (held !== this.held) this.waited = 0;
    this.held = held;
    if (held === "") return null;
    this.waitStart = Date.now();
    return Math.max(0, STALL - this.waited);
  }

  /** The input has come. */
  endWait(): void {
    if (this.waitStart !== null) this.waited += Date.now() - this.waitStart;
    this.waitStart = null;
  }

  /** The source has stalled, or the run has failed. What has been read is passed on. */
  stopWaiting(): void {
    for (const stage of this.stages) stage.stopWaiting();
  }
}
