export { readTyped, typesOf, writeTyped } from "@xmlpipe/binding";
