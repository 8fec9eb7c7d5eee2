// With `exact`, a choice becomes a union with one branch for each set of keys that a value may have. TypeScript
// multiplies the unions of one type, so a choice that would make too many branches keeps its optional keys.
import { ElementDeclaration, leavesOf, type Name, type Particle } from "@xmlpipe/validator";
import { partsOf } from "./content";
import type { Field, Shape } from "./shape";

/** The children that a value has in one branch, each with whether it is required. Null stands for a wildcard's. */
type Branch = Map<Name | null, boolean>;

/** A union of object types. In each branch, the fields that it does not list are `never`. */
export interface Choice {
  readonly fields: readonly Field[];
  /** For each branch: its fields, each with whether it is required. */
  readonly branches: readonly ReadonlyMap<Field, boolean>[];
}

/** The most branches of one type, with all its choices multiplied. */
const MOST_BRANCHES = 100;
/** Each branch lists all keys of its choice. This limits the branches times the keys. */
const MOST_KEYS_WRITTEN = 2500;

/** The names that the leaves of a particle match. */
const namesIn = (particle: Particle): (Name | null)[] =>
  leavesOf(particle).flatMap((leaf) =>
    leaf instanceof ElementDeclaration ? leaf.members.map(({ name }) => name) : [null],
  );

/** Adds the children of `more` to a branch, and returns that branch. */
function extend(branch: Branch, more: Branch): Branch {
  for (const [name, isRequired] of more) branch.set(name, isRequired || branch.get(name) === true);
  return branch;
}

/** The branches for a particle, or null if there are too many. */
function branchesOf(particle: Particle): Branch[] | null {
  const { min, term } = particle;
  let branches: Branch[] = term.kind === "choice" ? [] : [new Map<Name | null, boolean>()];
  if (term.kind === "leaf") branches = namesIn(particle).map((name) => new Map([[name, true]]));
  for (const part of term.kind === "leaf" ? [] : term.particles) {
    const own = branchesOf(part);
    if (own === null) return null;
    if (term.kind === "choice") branches.push(...own);
    else if (own.length === 1) for (const branch of branches) extend(branch, own[0]);
    else branches = branches.flatMap((earlier) => own.map((branch) => extend(new Map(earlier), branch)));
    if (branches.length > MOST_BRANCHES) return null;
  }
  if (min > 0) return branches;
  // An optional part without a choice in it needs no union.
  if (branches.length === 1) return [new Map([...branches[0].keys()].map((name) => [name, false]))];
  return [...branches, new Map()];
}

/** Whether every value of the branch `inner` fits the branch `outer` too. */
const covers = (outer: ReadonlyMap<Field, boolean>, inner: ReadonlyMap<Field, boolean>): boolean =>
  [...inner.keys()].every((field) => outer.has(field)) &&
  [...outer].every(([field, isRequired]) => !isRequired || inner.get(field) === true);

/** The choices of a type that become unions. No two of them share a field. */
export function choicesOf({ fieldsByName, isList, type }: Shape): Choice[] {
  if (isList || type.kind !== "complex" || type.particle === null) return [];
  const parts = partsOf(type.particle).map((part) => ({ part, names: new Set(namesIn(part)) }));
  const partsWithName = new Map<Name | null, number>();
  for (const { names } of parts) {
    for (const name of names) partsWithName.set(name, (partsWithName.get(name) ?? 0) + 1);
  }
  const choices = [];
  let product = 1;
  for (const { part, names } of parts) {
    const all = names.size > 1 ? branchesOf(part) : null;
    if (all === null) continue;
    // A name that also occurs outside this part stays an ordinary key.
    const ownNames = [...names].filter((name) => partsWithName.get(name) === 1);
    const fields = ownNames.map((name) => fieldsByName.get(name) as Field);
    if (all.length * fields.length > MOST_KEYS_WRITTEN) continue;
    let branches: Map<Field, boolean>[] = [];
    for (const each of all) {
      const branch = new Map<Field, boolean>();
      ownNames.forEach((name, i) => each.has(name) && branch.set(fields[i], each.get(name) === true));
      if (branches.some((other) => covers(other, branch))) continue;
      branches = [...branches.filter((other) => !covers(branch, other)), branch];
    }
    if (branches.length < 2 || product * branches.length > MOST_BRANCHES) continue;
    product *= branches.length;
    choices.push({ fields, branches });
  }
  return choices;
}
