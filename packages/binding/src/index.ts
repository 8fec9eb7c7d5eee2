export { readTyped } from "./reader";
export { typesOf } from "./source";
export { writeTyped, type WriteTypedOptions } from "./writer";
