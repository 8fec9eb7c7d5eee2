export { compileSchema, Components, componentsOf, Schema, type SchemaOptions } from "./compile/schema";
export type { State } from "./content/particle";
export { BUILT_IN, builtIn, XSD } from "./datatypes/built-in";
export { parseXsdFloat, type Scope } from "./datatypes/primitives";
export { normalize, SimpleType } from "./datatypes/simple-type";
export { type DtdOptions, DtdValidator, validateDtd } from "./dtd/validator";
export { withPath } from "./report/reporter";
export { listOf, quoted } from "./report/wording";
export { isXsiAttribute } from "./run/checked-tag";
export { faultsOf, type RootOptions, validateWhole } from "./run/faults";
export type { PlainVisitor } from "./run/plain-check";
export { checkRoot } from "./run/root";
export type { Start } from "./run/schema-run";
export { validate, type ValidateOptions } from "./run/validate";
export {
  ANY_TYPE,
  type Attribute,
  ElementDeclaration,
  type Particle,
  type Term,
  textTypeOf,
  type Type,
} from "./schema/components";
export { isDerived } from "./schema/derivation";
export type { SchemaSource } from "./schema/document";
export type { Name } from "./schema/names";
export { declarationAt, givenFirst, isRootPath, leavesOf, usualRoots } from "./run/places";
export { Wildcard } from "./schema/wildcard";
