// A filter that adds an element must know the namespaces in scope, and tracking them would cost every filter time. So it
// asks the stages behind it. Each of ours that holds tags back or changes them tracks the namespaces anyway, and answers.
import type { Receiver } from "./receiver";

/** The key of the method that answers. */
export const URI_IN_SCOPE = Symbol("URI in scope");

/** A receiver that may have that method. */
interface ScopeKeeper {
  [URI_IN_SCOPE]?(prefix: string): string | undefined;
}

/** The URI of a prefix at the place where a receiver's input has got to: empty if it has none, and undefined if no stage knows. */
export const uriInScope = (receiver: Receiver, prefix: string): string | undefined =>
  (receiver as ScopeKeeper)[URI_IN_SCOPE]?.(prefix);
