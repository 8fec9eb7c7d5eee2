// Shared with the other packages, and not part of the published interface.
export { parseElementPath } from "./path/parser";
export { MatchCollector } from "./record-collector";
export { PATH_OPTIONS } from "./path/model";
