import type { Particle, Term, Type } from "../schema/components";
import type { Name } from "../schema/names";

/** Zero times Infinity is zero here. */
const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

/** The fewest elements that a particle can match. */
export function leastOf({ min, term }: Particle): number {
  if (term.kind === "leaf" || min === 0) return min;
  const parts = term.particles.map(leastOf);
  return times(
    min,
    term.kind === "choice"
      ? parts.reduce((a, b) => Math.min(a, b), parts.at(0) ?? 0)
      : parts.reduce((a, b) => a + b, 0),
  );
}

/** The most elements that a particle can match, counting only the leaves that pass a test. */
export function mostOf({ max, term }: Particle, counts: (leaf: Term) => boolean = () => true): number {
  if (term.kind === "leaf") return counts(term) ? max : 0;
  return times(
    max,
    term.particles
      .map((part) => mostOf(part, counts))
      .reduce((a, b) => (term.kind === "choice" ? Math.max(a, b) : a + b), 0),
  );
}

const repeating = new WeakMap<Particle, Map<Name, boolean>>();

/** Whether an element of a type may have several children of a name. Without a type, anything goes. */
export function mayRepeat(type: Type | null, name: Name): boolean {
  const particle = type?.kind === "complex" ? type.particle : null;
  if (particle === null) return type === null;
  const known = repeating.get(particle) ?? new Map<Name, boolean>();
  const repeats = known.get(name) ?? mostOf(particle, (leaf) => leaf.matches(name)) > 1;
  repeating.set(particle, known.set(name, repeats));
  return repeats;
}
