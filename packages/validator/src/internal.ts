// What the binding and the command need of a compiled schema. It is not published.
export { compileSchema, type Components, componentsOf } from "./compile/schema";
export { BUILT_IN, builtIn, XSD } from "./datatypes/built-in";
export { floatOf, type Scope } from "./datatypes/primitives";
export { normalize, type SimpleType } from "./datatypes/simple-type";
export { type RootOptions, validateWhole } from "./run/faults";
export { checkRoot, rootName } from "./run/root";
export type { Start } from "./run/schema-run";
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
export type { Name } from "./schema/names";
export { XSI } from "./schema/sources";
export type { Wildcard } from "./schema/wildcard";
