export * from "./attribute-slots";
export * from "./declarations";
export * from "./event-queue";
export * from "./event-relay";
export * from "./gathered-tag";
export * from "./namespace-fixer";
export * from "./tag-names";
export * from "./space";
