export { AllModel } from "./content/all-model";
export { ContentCursor } from "./content/cursor";
export { ContentModel, ModelLimit } from "./content/model";
export { parseModel } from "./content/notation";
export type { Group, Leaf, Model, Particle, State } from "./content/particle";
export { type DtdOptions, DtdValidator, validateDtd } from "./dtd/validator";
export { IdTable } from "./ids";
export { inPlace, Reporter } from "./reporter";
export { listOf, quoted } from "./wording";
