export type { Limits } from "@xmlpipe/receiver";
export type { EntityContent, EntityRequest, ParseOptions, Parser } from "./run/options";
export { createParser, parse, parseStream } from "./input/parse";
export { connectSaxes } from "./saxes/connect";
export { createSaxesParser } from "./saxes/create";
export type { XmlSource } from "./input/source";
