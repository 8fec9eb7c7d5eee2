export { AttributeSlots, type AttributeStore, GatheredAttribute } from "./attribute-slots";
export { Declarations } from "./declarations";
export { EventQueue } from "./event-queue";
export { type Event, EventRelay, ForwardingRelay } from "./event-relay";
export { GatheredTag, OUT_OF_ORDER, PendingTag, type Scope } from "./gathered-tag";
export { NamespaceFixer } from "./namespace-fixer";
export { Space } from "./space";
export { codeFor, notAName, parseName, setAttribute, unboundPrefix } from "./tag-names";
