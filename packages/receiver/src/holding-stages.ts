/** After this many milliseconds without a chunk, a source has stalled. */
export const STALL = 50;

/** A stage that holds events back until it has seen whether the open elements have text. */
export interface HoldingStage {
  readonly isHolding: boolean;
  /** Takes the open elements down to a depth to have no text, and passes on what waited only for those. */
  stopWaiting(depth: number): void;
}

/** Those stages of one run. The source tells them when no more events are coming for now. */
export class HoldingStages {
  private readonly stages = new Set<HoldingStage>();
  /** For a push parser: when its last write ended, and whether it has ever had to wait for the next. */
  private idleSince = Infinity;
  private isLive = false;

  add(stage: HoldingStage): void {
    this.stages.add(stage);
  }

  get isHolding(): boolean {
    for (const stage of this.stages) if (stage.isHolding) return true;
    return false;
  }

  /** The input has paused. The root of a live stream may never end, so its records must not wait for that. */
  pause(): void {
    for (const stage of this.stages) stage.stopWaiting(1);
  }

  /** A write to a push parser starts. */
  startWrite(): void {
    if (this.stages.size > 0) this.isLive ||= Date.now() - this.idleSince >= STALL;
  }

  /** That write ends. Nothing can be sent between writes, so with a source that has stalled once, each counts as a pause. */
  endWrite(): void {
    if (this.isLive) this.pause();
    else if (this.stages.size > 0) this.idleSince = Date.now();
  }

  /** The run has failed. What came before the fault is still passed on. */
  fail(): void {
    for (const stage of this.stages) stage.stopWaiting(Infinity);
  }
}
