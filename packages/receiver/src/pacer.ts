import type { HoldingStages } from "./holding-stages";

/**
 * The promises that an asynchronous run has been given by its stages. The run holds no promise but `changed`, so a
 * rejection is never unhandled, and the first one is the run's failure.
 */
export class Pacer {
  /** How many promises must settle before the run reads on. */
  blocking = 0;
  /** How many must settle before it ends, those included. */
  pending = 0;
  /** Whether one has settled since the run last looked, so that there may be new output. */
  hasNews = false;
  /** Whether the run is over or has failed. Work that is not under way must not start then. */
  stopped = false;
  /** Whether nobody waits for it any more. */
  isOver = false;
  failure: { readonly error: unknown } | null = null;
  /** The stages that hold events back. Null until the run has started. */
  holdingStages: HoldingStages | null = null;
  private next: Promise<undefined> | null = null;
  private wake = (): void => undefined;

  /** Takes a promise. Unless it `blocks`, the run reads on meanwhile. */
  add(promise: PromiseLike<unknown>, blocks: boolean): void {
    this.blocking += Number(blocks);
    this.pending++;
    const settled = (): void => {
      this.blocking -= Number(blocks);
      this.pending--;
      this.hasNews = true;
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
