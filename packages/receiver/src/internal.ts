// Shared with the other packages, and not part of the published interface.
export { locate, PackedLocations } from "./locations";
export { codesFromSax, dtdTypeCode, dtdTypeName, dtdTypeProperties } from "./type-codes";
export { errorAt } from "./xml-error";
export { NamespaceFixer } from "./namespace-fixer";
export { doctypeText, externalIdText } from "./document-type";
export { memoryOf } from "./name-pool";
export { startRun } from "./configuration";
export * from "./arguments";
export { SOURCE_OPTIONS } from "./configuration";
export * from "./skipped-references";
export { warningOfUnknownOptions } from "./proxy-receiver";
export { heapFault, HeapWatch } from "./heap-watch";
