// Shared with the other packages, and not part of the published interface.
export { notAName, parseName, PendingTag, unboundPrefix } from "./start-tag";
export { layOut } from "./whitespace";
export { type Event, EventRelay } from "./event-relay";
