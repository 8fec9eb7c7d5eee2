/** A stage that holds events back until it has seen whether the open elements have text. */
export interface HoldingStage {
  readonly isHolding: boolean;
  /** Takes the open elements down to a depth to have no text, and passes on what waited only for those. */
  stopWaiting(depth: number): void;
}

/** Those stages of one run. The source tells them when no more events are coming for now. */
export class HoldingStages {
  private readonly stages = new Set<HoldingStage>();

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

  /** The run has failed. What came before the fault is still passed on. */
  fail(): void {
    for (const stage of this.stages) stage.stopWaiting(Infinity);
  }
}
