export * from "@xmlpipe/attributes";
export * from "@xmlpipe/filters";
export { printable } from "@xmlpipe/lexical";
export * from "@xmlpipe/parser";
export * from "@xmlpipe/proxy";
export * from "@xmlpipe/receiver";
export * from "@xmlpipe/select";
export * from "@xmlpipe/serializer";
export * from "@xmlpipe/writer";
export { decompress } from "./gzip/decompress";
export { SaxReader } from "./sax/sax-reader";
export { XMLFilterImpl } from "./sax/xml-filter-impl";
export { XMLReader } from "./sax/xml-reader";
export {
  parseDocument,
  records,
  type RecordOptions,
  transform,
  type TransformOptions,
  transformString,
} from "./streams";
export { transformStream } from "./transform-stream";
