export * from "./arguments";
export * from "./heap-watch";
export * from "./xml-error";
