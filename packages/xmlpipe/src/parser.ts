export {
  connectSaxes,
  createParser,
  createSaxesParser,
  type EntityContent,
  type EntityRequest,
  parse,
  type ParseOptions,
  type Parser,
  parseStream,
  type XmlSource,
} from "@xmlpipe/parser";
export type { Limits } from "@xmlpipe/receiver";
