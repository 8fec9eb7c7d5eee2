export { type DtdOptions, validateDtd } from "@xmlpipe/grammar";
export {
  compileSchema,
  faultsOf,
  Schema,
  type SchemaOptions,
  type SchemaSource,
  validate,
  type ValidateOptions,
} from "@xmlpipe/validator";
