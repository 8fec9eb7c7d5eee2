export { validateDtd } from "@xmlpipe/grammar";
export { compileSchema, Schema } from "./compile/schema";
export { validate, type ValidateOptions } from "./run/validate";
export type { SchemaSource } from "./schema/document";
