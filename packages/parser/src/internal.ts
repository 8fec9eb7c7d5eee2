// Shared with the other packages, and not part of the published interface.
export { parseInSteps } from "./input/parse";
export { isInputFault, isRepair } from "./run/run";
export { PARSE_OPTIONS, SUPPLY_DTD, type SuppliedIds } from "./run/options";
export { entityRequested } from "./entities/external";
export { ChunkReader } from "./input/chunk-reader";
export type { Target } from "./input/parse";
export { describeSource, ENCODING } from "./input/describe";
export * from "./entities/requests";
