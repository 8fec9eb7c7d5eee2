export { readTyped } from "./reader";
export { typesOf } from "./source";
export { writeTyped } from "./writer";
