// Shared with the other packages, and not part of the published interface.
export { layOut } from "./layout/whitespace";
export { ReferenceGuard } from "./reference-guard";
export { isLayout } from "./layout/mixed-content";
export { reindent } from "./layout/reindent";
export { Role, wellKnownRole } from "./layout/text-elements";
