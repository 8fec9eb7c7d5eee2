export * from "./characters";
export * from "./namespaces";
export * from "./sets";
export * from "./strings";
export * from "./doctype";
export * from "./system-id";
export * from "./markup-length";
