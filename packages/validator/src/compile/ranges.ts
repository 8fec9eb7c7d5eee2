import type { Particle, Term } from "../schema/components";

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
