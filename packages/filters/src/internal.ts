// Shared with the other packages, and not part of the published interface.
export { PendingTag } from "./gathered-tag";
export { notAName, parseName, setAttribute, unboundPrefix } from "./tag-names";
export { layOut } from "./whitespace";
export { type Event, EventRelay } from "./event-relay";
export { OUT_OF_ORDER } from "./repair";
