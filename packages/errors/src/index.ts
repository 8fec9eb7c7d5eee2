export * from "./arguments";

export * from "./xml-error";
export * from "./places";
export type { XmlErrorCode } from "./codes";
