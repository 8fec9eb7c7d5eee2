export { readTyped } from "./read-typed";
export { typesOf } from "./types-of";
export { writeTyped } from "./write-typed";
