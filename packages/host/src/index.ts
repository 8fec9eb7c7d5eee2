export * from "./built-ins";
export * from "./utf8";
export * from "./heap-watch";
