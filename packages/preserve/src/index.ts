export { ANY_NAME, type Models, Shows, showsByCount } from "./models";
export { preserving } from "./preserving";
export type { TapeRecorder } from "./recorder";
