// Shared with the other packages, and not part of the published interface.
export { collect, collectRoots } from "./record-collector";
