export * from "./characters";
export * from "./namespaces";
export * from "./strings";
