// What sources and stages of other packages need of the events' own machinery. It is not published.

export { INTERNAL, pacerFor, SOURCE_OPTIONS, startRun } from "./configuration";

export { PackedLocations } from "./locations";
export { memoryOf } from "./name-pool";

export { Pacer } from "./pacer";
export { beforeOpen, warningOfUnknownOptions } from "./proxy-receiver";
export { INDEPENDENT_OF_VALUE } from "./receiver-options";
export * from "./skipped-references";
export { codesFromSax, dtdTypeCode, dtdTypeName, dtdTypeProperties } from "./type-codes";
export type { HeldRange, SourceProgress, SourceTap } from "./source-tap";
export type { TypeFacts } from "./type-facts";
export * from "./marks";
export { warningOnce } from "./warn-once";
export { type HoldingStage, STALL } from "./holding-stages";
