// Shared with the other packages, and not part of the published interface.
export { parseInSteps } from "./parse";
export { isInputFault } from "./run";
export { PARSE_OPTIONS } from "./options";
export { nameRequested } from "./dtd/external";
export { ChunkReader } from "./source";
