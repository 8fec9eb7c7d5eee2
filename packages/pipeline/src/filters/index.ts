// `xmlpipe/filters`, which programs also import XmlWriter from.
export * from "@xmlpipe/filters";
export { XmlWriter } from "@xmlpipe/writer";
