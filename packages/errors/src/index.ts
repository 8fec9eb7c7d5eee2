export * from "./arguments";

export * from "./xml-error";
