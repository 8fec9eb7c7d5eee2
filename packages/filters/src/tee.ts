import { type Event, ForwardingRelay } from "@xmlpipe/buffers";
import { checkValue, RECEIVER } from "@xmlpipe/core";
import {
  type Receiver,
  sendSkipped,
  SKIP,
  type Stage,
  type Subtree,
  URI_IN_SCOPE,
  uriInScope,
  WANTS,
  wantsEvents,
} from "@xmlpipe/receiver";

class Tee extends ForwardingRelay {
  constructor(branch: Receiver, next: Receiver) {
    super([branch, next]);
  }

  [URI_IN_SCOPE](prefix: string): string | undefined {
    return uriInScope(this.targets[1], prefix) ?? uriInScope(this.targets[0], prefix);
  }

  [WANTS](subtree: Subtree): boolean {
    return this.targets.some((target) => wantsEvents(target, subtree));
  }

  [SKIP](subtree: Subtree): void {
    for (const target of this.targets) sendSkipped(target, subtree);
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
