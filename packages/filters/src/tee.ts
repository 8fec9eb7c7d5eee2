import { type Event, ForwardingRelay } from "@xmlpipe/buffers";
import { checkValue, RECEIVER } from "@xmlpipe/core";
import { type Receiver, type Stage, URI_IN_SCOPE, uriInScope } from "@xmlpipe/receiver";

class Tee extends ForwardingRelay {
  constructor(branch: Receiver, next: Receiver) {
    super([branch, next]);
  }

  [URI_IN_SCOPE](prefix: string): string | undefined {
    return uriInScope(this.targets[1], prefix) ?? uriInScope(this.targets[0], prefix);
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
