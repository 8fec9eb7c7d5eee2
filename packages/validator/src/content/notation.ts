import type { Particle } from "./particle";

const RANGES: Record<string, [min: number, max: number] | undefined> = {
  "?": [0, 1],
  "*": [0, Infinity],
  "+": [1, Infinity],
};

/** Parses a content model in DTD notation, such as `(a,(b|c)*)`. The syntax must have been checked already. */
export function parseModel<Term>(model: string, leafFor: (name: string) => Term): Particle<Term> {
  const open: { kind: "sequence" | "choice"; particles: Particle<Term>[] }[] = [
    { kind: "sequence", particles: [] },
  ];
  for (const [, token, mark] of model.matchAll(/([(),|]|[^(),|?*+\s]+)([?*+]?)/g)) {
    const [min, max] = RANGES[mark] ?? [1, 1];
    const group = open[open.length - 1];
    if (token === "(") open.push({ kind: "sequence", particles: [] });
    else if (token === "|") group.kind = "choice";
    else if (token === ")") {
      open.pop();
      open[open.length - 1].particles.push({ min, max, term: group });
    } else if (token !== ",") group.particles.push({ min, max, term: leafFor(token) });
  }
  return open[0].particles[0];
}
