// Shared with the other packages, and not part of the published interface.
export { hasWordSpace, OBJECT_OPTIONS, type Selected, Template } from "@xmlpipe/tree";
export { DocumentTree } from "./document-tree";
export { collect, collectRoots } from "./record-collector";
export { EDIT_OPTIONS } from "./path-filter";
export { compute } from "./compute";
export { Wrapper } from "./merge";
export { ChildMerger } from "./merge-children";
export { RecordSize, THE_ROOT } from "./record-size";
export { objectBuilder } from "./scoped-builder";
export type { Conversion } from "./object-builder";
export { collectObjects, type ObjectMatch } from "./object-collector";
export { collectMarkup, type MarkupMatch } from "./markup-collector";
