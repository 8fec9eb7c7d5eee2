// What the binding and the command need of a compiled schema. It is not published.
export { checkRoot } from "./run/root";
