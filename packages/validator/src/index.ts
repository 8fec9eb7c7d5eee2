export { type DtdOptions, validateDtd } from "@xmlpipe/grammar";
export { compileSchema, Schema, type SchemaOptions } from "./compile/schema";
export { faultsOf } from "./run/faults";
export { validate, type ValidateOptions } from "./run/validate";
export type { SchemaSource } from "./schema/document";
