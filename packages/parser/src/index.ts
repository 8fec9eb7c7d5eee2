export { entityForRequest } from "./entities/external";
export {
  type SchemaRequestOrigin,
  schemaRequestOrigins,
  BY_NAMESPACE,
  type NamespaceResolver,
} from "./entities/requests";
export { ChunkReader } from "./input/chunk-reader";
export { describeSource, ENCODING } from "./input/describe";
export { createParser, parse, parseInSteps, parseStream, type Target } from "./input/parse";
export type { XmlSource } from "./input/source";
export {
  type EntityContent,
  type EntityRequest,
  PARSE_OPTIONS,
  type ParseOptions,
  type Parser,
  REPLACE_DTD,
  type SuppliedIds,
  SUPPLY_DTD,
} from "./run/options";
export { isInputError, isRepair } from "./run/run";
export { connectSaxes } from "./saxes/connect";
export { createSaxesParser } from "./saxes/create";
