export { readTyped } from "./reader";
export { typesOf, type TypesOptions } from "./source";
export { writeTyped } from "./writer";
