export { BaseReceiver } from "./base-receiver";
export {
  Configuration,
  INTERNAL,
  pacerFor,
  PipelineConfiguration,
  SOURCE_OPTIONS,
  type SourceOptions,
  startRun,
} from "./configuration";
export type { Declaration, DocumentType } from "./document-type";
export { type HoldingStage, STALL } from "./holding-stages";
export { DEFAULT_LIMITS, type Limits } from "./limits";
export { PackedLocations, packLocation } from "./locations";
export {
  declaredTypeBits,
  declaredTypeOf,
  DECLARES_XML,
  documentBits,
  documentNumber,
  DTD_SO_FAR,
  type DtdFacts,
  dtdFactsOf,
  type DtdFollower,
  ENTITY_SPACE,
  IS_ADDED,
  IS_PART,
  isCharacterSpace,
  KEEPS_LINE,
  REPLACES,
  NORMALIZED,
  SUPPLIED,
  withFacts,
} from "./marks";
export { hasPrefix, memoryOf, NamePool, type QName } from "./name-pool";
export { Pacer } from "./pacer";
export {
  beforeOpen,
  chain,
  ProxyReceiver,
  SkippingProxy,
  type Stage,
  warningOfUnknownOptions,
} from "./proxy-receiver";
export type { Receiver } from "./receiver";
export { INDEPENDENT_OF_VALUE, ReceiverOptions } from "./receiver-options";
export {
  noteSkippedReferences,
  SKIPPED_REFERENCES,
  skippedReferencesIn,
  UNREAD_REMEDIES,
  type ValueParts,
  warnOfSkippedText,
} from "./skipped-references";
export type { ElementText, HeldRange, SourceProgress, SourceTap, TagText } from "./source-tap";
export {
  codesFromSax,
  dtdTypeCode,
  dtdTypeName,
  dtdTypeProperties,
  IS_DTD_TYPE,
  TypeCode,
} from "./type-codes";
export type { TypeFacts } from "./type-facts";
export { SharedNames } from "./shared-names";
export { warningOnce } from "./warn-once";
export { URI_IN_SCOPE, uriInScope } from "./scope";
export { asyncMethodOf, missingEvent, notClosed, warnNotAwaited } from "./mistakes";
export {
  asHeld,
  copyToHold,
  indentOfTag,
  isSkipper,
  type NameCodes,
  sendSkipped,
  SKIP,
  type Skipper,
  startsLine,
  type Subtree,
  TagField,
  TagForm,
  WANTS,
  wantsEvents,
} from "./subtree";
