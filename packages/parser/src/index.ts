export type { Limits } from "@xmlpipe/receiver";
export type { EntityContent, EntityRequest, ParseOptions, Parser } from "./options";
export { createParser, parse, parseStream } from "./parse";
export { connectSaxes } from "./saxes/connect";
export { createSaxesParser } from "./saxes/create";
export type { XmlSource } from "./source";
