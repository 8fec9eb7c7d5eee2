export { preserving } from "./preserving";
export type { TapeRecorder } from "./recorder";
