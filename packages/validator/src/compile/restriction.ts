// Section 3.9.6 of the structures: whether one particle is a valid restriction of another.
import type { Group } from "../content/particle";
import { ANY_TYPE, ElementDeclaration, type Particle, type Term, textTypeOf } from "../schema/components";
import { isDerived } from "../schema/derivation";
import type { SchemaNode } from "../schema/document";
import { Wildcard } from "../schema/wildcard";
import { keepsFixed } from "./context";
import { leastOf, mostOf } from "./ranges";

const ONLY_RESTRICTION: ReadonlySet<string> = new Set(["extension"]);
const MOST_STEPS = 5_000_000;

/** A particle without the groups that make no difference, and with each substitution group as a choice. */
function simplified(particle: Particle): Particle {
  const { min, max, term } = particle;
  if (term instanceof ElementDeclaration && term.substitutes.size > 0) {
    return {
      min,
      max,
      term: {
        kind: "choice",
        particles: [term, ...term.substitutes.values()].map((element) => ({ min: 1, max: 1, term: element })),
      },
    };
  }
  if (term.kind === "leaf") return particle;
  const particles = term.particles.map(simplified).flatMap((part) => {
    if (part.term.kind === "leaf") return [part];
    const isNothing = part.term.particles.length === 0 && (part.term.kind !== "choice" || part.min === 0);
    return isNothing || (part.term.kind === term.kind && part.min === 1 && part.max === 1)
      ? part.term.particles
      : [part];
  });
  return particles.length === 1 && min === 1 && max === 1
    ? particles[0]
    : { min, max, term: { kind: term.kind, particles } };
}

const labelOf = ({ term }: Particle): string => (term.kind === "leaf" ? term.label : `a ${term.kind}`);

function rangeFault(own: Particle, min: number, max: number, base: Particle): string | null {
  const range = (low: number, high: number): string =>
    `${low} to ${high === Infinity ? "any number of" : high} times`;
  return min >= base.min && max <= base.max
    ? null
    : `${labelOf(own)} occurs ${range(min, max)}, but in the base ${range(base.min, base.max)}`;
}

function elementFault(own: ElementDeclaration, base: ElementDeclaration): string | null {
  if (own === base) return null;
  if (own.name !== base.name) return `${own.label} appears where the base has ${base.label}`;
  if (own.isNillable && !base.isNillable) return `${own.label} is nillable, but not in the base`;
  if (!keepsFixed(own.value, base.value, textTypeOf(base.type))) {
    return `${own.label} must keep the value that the base has fixed`;
  }
  if (!own.constraints.every((constraint) => base.constraints.includes(constraint))) {
    return `${own.label} has identity constraints that the base lacks`;
  }
  if (![...base.block].every((method) => own.block.has(method))) {
    return `${own.label} blocks less than it does in the base`;
  }
  return isDerived(own.type, base.type, ONLY_RESTRICTION)
    ? null
    : `the type of ${own.label} is not a restriction of the one that it has in the base`;
}

/** Each method returns why a particle does not restrict another, or null if it does. */
class Comparison {
  private steps = 0;

  constructor(private readonly node: SchemaNode) {}

  fault(own: Particle, base: Particle): string | null {
    if (++this.steps > MOST_STEPS) {
      this.node.fail(
        "comparing this restriction with its base takes more than 5,000,000 steps",
        "limit-exceeded",
      );
    }
    const [term, baseTerm] = [own.term, base.term];
    if (baseTerm instanceof Wildcard) return this.againstWildcard(own, base, baseTerm);
    if (term instanceof ElementDeclaration) {
      if (baseTerm.kind === "leaf") {
        return elementFault(term, baseTerm) ?? rangeFault(own, own.min, own.max, base);
      }
      return this.groups({ min: 1, max: 1, term: { kind: baseTerm.kind, particles: [own] } }, base);
    }
    return term.kind === "leaf" || baseTerm.kind === "leaf"
      ? `${labelOf(own)} cannot restrict ${labelOf(base)}`
      : this.groups(own, base);
  }

  private againstWildcard(own: Particle, base: Particle, wildcard: Wildcard): string | null {
    const { term } = own;
    if (term.kind !== "leaf") {
      return (
        this.firstFault(term.particles, (part) =>
          this.fault(part, { min: 0, max: Infinity, term: wildcard }),
        ) ?? rangeFault(own, leastOf(own), mostOf(own), base)
      );
    }
    const fits =
      term instanceof Wildcard
        ? term.isSubsetOf(wildcard) && (term.isAsStrictAs(wildcard) || wildcard === ANY_TYPE.wildcard)
        : wildcard.matches(term.name);
    return fits
      ? rangeFault(own, own.min, own.max, base)
      : `${term.label} allows more than the base's wildcard does`;
  }

  private firstFault(parts: readonly Particle[], check: (part: Particle) => string | null): string | null {
    for (const part of parts) {
      const fault = check(part);
      if (fault !== null) return fault;
    }
    return null;
  }

  private groups(own: Particle, base: Particle): string | null {
    const { kind, particles } = own.term as Group<Term>;
    const { kind: baseKind, particles: candidates } = base.term as Group<Term>;
    const missing = (part: Particle): string =>
      `${labelOf(part)} matches nothing at the same place in the base`;
    if (kind === "sequence" && baseKind === "choice") {
      const count = particles.length;
      return (
        this.firstFault(particles, (part) =>
          candidates.some((other) => this.fault(part, other) === null) ? null : missing(part),
        ) ?? rangeFault(own, own.min * count, count && own.max * count, base)
      );
    }
    const isOrdered = kind === baseKind;
    if (!isOrdered && (kind !== "sequence" || baseKind !== "all")) {
      return `a ${kind} cannot restrict a ${baseKind}`;
    }
    const maySkip = (other: Particle): boolean => kind === "choice" || leastOf(other) === 0;
    let left = [...candidates];
    const fault = this.firstFault(particles, (part) => {
      for (let i = 0; i < left.length; i++) {
        const why = this.fault(part, left[i]);
        if (why !== null && isOrdered && !maySkip(left[i])) return why;
        if (why !== null) continue;
        left = isOrdered ? left.slice(i + 1) : left.filter((_, k) => k !== i);
        return null;
      }
      return missing(part);
    });
    const required = left.find((other) => !maySkip(other));
    return (
      fault ??
      (required && `${labelOf(required)} is required in the base`) ??
      rangeFault(own, own.min, own.max, base)
    );
  }
}

/** Fails unless a content model allows no more than its base's. Null is empty content. */
export function checkParticleRestricts(node: SchemaNode, own: Particle | null, base: Particle | null): void {
  const [mine, theirs] = [own, base].map((particle) =>
    particle !== null && mostOf(particle) > 0 ? simplified(particle) : null,
  );
  let fault;
  if (mine === null) {
    fault =
      base === null || leastOf(base) === 0 ? null : "it is empty, but the base's content cannot be empty";
  } else fault = theirs === null ? "the base has no elements" : new Comparison(node).fault(mine, theirs);
  if (fault !== null) node.fail(`the content is not a restriction of the base's: ${fault}`);
}
