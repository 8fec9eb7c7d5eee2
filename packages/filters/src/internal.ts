// Shared with the other packages, and not part of the published interface.
export { layOut } from "./whitespace";
export { ReferenceGuard } from "./reference-guard";
export { isLayout } from "./mixed-content";
export { reindent } from "./reindent";
export { Role, wellKnownRole } from "./text-elements";
