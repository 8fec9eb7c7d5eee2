import type { HoldingStages } from "./holding-stages";

/**
 * Tracks the promises that the stages of an asynchronous run wait for. The run awaits only `changed()`. So no rejection
 * goes unhandled, and the first one becomes the run's failure.
 */
export class Pacer {
  /** How many promises must settle before the run reads on. */
  blocking = 0;
  /** How many promises must settle before the run ends. This includes the blocking ones. */
  pending = 0;
  /** Whether a promise has settled since the run last looked, so that there may be new output. */
  hasSettled = false;
  /** Whether the run is over or has failed. Work that is not under way must not start then. */
  stopped = false;
  /** Whether the run has ended, so that nothing would await a new promise. */
  isOver = false;
  failure: { readonly error: unknown } | null = null;
  /** The stages that hold events back. Null until the run has started. */
  holdingStages: HoldingStages | null = null;
  /** The run's checks for when all promises have settled. */
  finalChecks: Iterable<() => void> = [];
  private next: Promise<undefined> | null = null;
  private wake = (): void => undefined;

  /** Takes a promise. Unless it `blocks`, the run reads on meanwhile. */
  add(promise: PromiseLike<unknown>, blocks: boolean): void {
    if (blocks) this.blocking++;
    this.pending++;
    const settled = (): void => {
      if (blocks) this.blocking--;
      this.pending--;
      this.hasSettled = true;
      this.next = null;
      this.wake();
    };
    Promise.resolve(promise).then(settled, (error: unknown) => {
      this.failure ??= { error };
      this.stopped = true;
      settled();
    });
  }

  /** Resolves when the next promise has settled. */
  changed(): Promise<undefined> {
    return (this.next ??= new Promise((resolve) => (this.wake = () => resolve(undefined))));
  }
}
