export {
  compileSchema,
  type DtdOptions,
  faultsOf,
  Schema,
  type SchemaOptions,
  type SchemaSource,
  validate,
  validateDtd,
  type ValidateOptions,
} from "@xmlpipe/validator";
