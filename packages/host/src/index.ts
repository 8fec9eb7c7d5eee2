export * from "./built-ins";
export * from "./utf8";
