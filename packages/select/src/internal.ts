// Shared with the other packages, and not part of the published interface.
export { type Selected, Template } from "@xmlpipe/tree";
export { DocumentTree } from "./document-tree";
export { collect, collectRoots } from "./record-collector";
export { compute } from "./compute";
export { Wrapper } from "./merge";
export { ChildMerger } from "./merge-children";
