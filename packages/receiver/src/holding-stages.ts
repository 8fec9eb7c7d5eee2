/** After this many milliseconds of waiting for input, a source has stalled. */
export const STALL = 50;

/** A stage that holds events back until it has seen whether the open elements have text. */
export interface HoldingStage {
  /** Tells one wait from the next: the position in the stream of the oldest event that it holds, or null. */
  readonly heldSince: number | null;
  /** Takes the open elements to have no text, and passes on what waited only for that. */
  stopWaiting(): void;
}

/** Those stages of one run. The root of a live stream never ends, so they wait only as long as the input keeps coming. */
export class HoldingStages {
  private readonly stages = new Set<HoldingStage>();
  /** What was held when the source was last waited for, and how long it has kept those events waiting in all. */
  private held = "";
  private waited = 0;
  private waitStart: number | null = null;

  add(stage: HoldingStage): void {
    this.stages.add(stage);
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
