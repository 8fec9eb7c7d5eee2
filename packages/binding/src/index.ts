export { readTyped } from "./read-typed";
export { typesOf } from "./source";
export { writeTyped } from "./write-typed";
