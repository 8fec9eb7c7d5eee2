import { type Event, ForwardingRelay } from "@xmlpipe/buffers";
import { checkValue, RECEIVER } from "@xmlpipe/core";
import type { Receiver, Stage } from "@xmlpipe/receiver";

class Tee extends ForwardingRelay {
  constructor(branch: Receiver, next: Receiver) {
    super([branch, next]);
  }

  protected relay(event: Event): void {
    for (const target of this.targets) event(target);
  }
}

/** Sends each event to `branch`, and then on down the pipeline. */
export function tee(branch: Receiver): Stage {
  checkValue(branch, RECEIVER, "the branch");
  return (next) => new Tee(branch, next);
}
