// `xmlpipe` and `xmlpipe/pipeline`.
export * from "./attributes";
export * from "./filters";
export * from "./parser";
export * from "./proxy";
export * from "./receiver";
export * from "./select";
export * from "./serializer";

export { printable } from "@xmlpipe/core";
export {
  decompress,
  type DocumentOptions,
  parseDocument,
  parseObject,
  type ParseObjectOptions,
  type RecordOptions,
  records,
  saxFilter,
  SaxReader,
  serialize,
  type SerializeOptions,
  type TemplateValue,
  transform,
  type TransformOptions,
  transformStream,
  transformString,
  xml,
  XmlDocument,
  XMLFilterImpl,
  XMLReader,
} from "@xmlpipe/pipeline";
export { parseFragment, sendContent, stringifyObject } from "@xmlpipe/tree";
