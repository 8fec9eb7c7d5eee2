// Shared with the other packages, and not part of the published interface.
export { MatchCollector } from "./record-collector";
