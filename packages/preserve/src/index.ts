export { preserving } from "./preserving";
