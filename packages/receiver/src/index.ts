export {
  type Location,
  type LocationProvider,
  type FaultDetails,
  type Remedy,
  XmlError,
  type XmlErrorCode,
} from "@xmlpipe/errors";
export { BaseReceiver } from "./base-receiver";
export { Configuration, PipelineConfiguration, type SourceOptions } from "./configuration";
export type { Declaration, DocumentType } from "./document-type";
export { DEFAULT_LIMITS, type Limits } from "./limits";
export { packLocation } from "./locations";
export { NamePool, type QName } from "./name-pool";
export { chain, ProxyReceiver, type Stage } from "./proxy-receiver";
export type { Receiver } from "./receiver";
export { ReceiverOptions } from "./receiver-options";
export { IS_DTD_TYPE, TypeCode } from "./type-codes";
