// Shared with the other packages, and not part of the published interface.
export { collect } from "./record-collector";
