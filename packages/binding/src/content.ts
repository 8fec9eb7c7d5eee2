// Children can be stored under their names only if the writer can restore their order from the schema alone. This
// module finds out whether it can.
import { ElementDeclaration, type Name, type Particle } from "@xmlpipe/validator";

/** The children of one name. A null `declaration` stands for the children that wildcards match. */
export interface Slot {
  readonly declaration: ElementDeclaration | null;
  /** The least and the greatest number of these children in one element. */
  readonly min: number;
  readonly max: number;
  readonly documentation: string;
  /** Whether the name has several declarations that do not all fix the same value. */
  readonly fixedValuesDiffer?: boolean;
}

type Slots = Map<Name | null, Slot>;

/** The search for an order gives up after this many pairs of names, and the content becomes a list. */
const MOST_PAIRS = 1_000_000;

const fixedText = ({ declaration }: Slot): string | null =>
  declaration?.value?.isFixed === true ? declaration.value.text : null;

const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

/**
 * Flattens nested sequences and `all` groups that occur exactly once: `(a, (b, c?))` gives `a`, `b` and `c?`. Each
 * extension nests its base's content one level deeper, so this keeps a long chain of extensions flat.
 */
export function partsOf(particle: Particle, parts: Particle[] = []): Particle[] {
  const { min, max, term } = particle;
  if (term.kind === "leaf" || term.kind === "choice" || min !== 1 || max !== 1) parts.push(particle);
  else for (const part of term.particles) partsOf(part, parts);
  return parts;
}

/** The slots of a content model. */
export class ContentAnalysis {
  /** In the schema's order. */
  readonly slots: Slot[];
  /** Whether two documents can differ in just the order of their children, and mean different things by that. */
  needsList = false;
  /** The slots of each part of each sequence. */
  private readonly sequences: Slots[][] = [];
  private hasRepeats = false;

  constructor(particle: Particle) {
    const slots = this.slotsOf(particle);
    const order = this.hasRepeats && !this.needsList ? this.orderOf([...slots.keys()]) : [...slots.keys()];
    this.needsList ||= order === null;
    this.slots = (order ?? [...slots.keys()]).map((name) => slots.get(name) as Slot);
  }

  private slotsOf({ min, max, term, documentation = "" }: Particle): Slots {
    const slots: Slots = new Map();
    if (term.kind === "leaf") {
      const members = term instanceof ElementDeclaration ? term.members : [null];
      for (const declaration of members) {
        const own = declaration === null || declaration === term ? documentation : "";
        const slot = { declaration, min: members.length === 1 ? 1 : 0, max: 1, documentation: own };
        slots.set(declaration?.name ?? null, slot);
      }
    } else {
      const particles =
        term.kind === "sequence" ? term.particles.flatMap((part) => partsOf(part)) : term.particles;
      const parts = particles.map((part) => this.slotsOf(part));
      if (term.kind === "sequence") this.sequences.push(parts);
      this.join(parts, term.kind === "choice", slots);
    }
    this.needsList ||= max > 1 && slots.size > 1;
    if (min === 1 && max === 1) return slots;
    for (const [name, slot] of slots) {
      slots.set(name, { ...slot, min: min * slot.min, max: times(max, slot.max) });
    }
    return slots;
  }

  private join(parts: readonly Slots[], isChoice: boolean, slots: Slots): void {
    for (const [name, slot] of parts.flatMap((part) => [...part])) {
      const earlier = slots.get(name);
      if (earlier === undefined) {
        slots.set(name, isChoice && !parts.every((part) => part.has(name)) ? { ...slot, min: 0 } : slot);
        continue;
      }
      this.hasRepeats = true;
      slots.set(name, {
        ...(slot.declaration?.isNillable === true ? slot : earlier),
        fixedValuesDiffer:
          earlier.fixedValuesDiffer === true ||
          slot.fixedValuesDiffer === true ||
          fixedText(earlier) !== fixedText(slot),
        min: isChoice ? Math.min(earlier.min, slot.min) : earlier.min + slot.min,
        max: isChoice ? Math.max(earlier.max, slot.max) : earlier.max + slot.max,
      });
    }
  }

  /**
   * Sorts the names so that each comes before all that can follow it in a sequence. Returns null if there is a cycle,
   * or if there are too many pairs.
   */
  private orderOf(names: (Name | null)[]): (Name | null)[] | null {
    const before = new Map(names.map((name) => [name, new Set<Name | null>()]));
    let pairs = 0;
    for (const parts of this.sequences) {
      const earlier = new Set<Name | null>();
      for (const part of parts) {
        pairs += earlier.size * part.size;
        if (pairs > MOST_PAIRS) return null;
        for (const name of part.keys()) {
          for (const other of earlier) if (other !== name) before.get(name)?.add(other);
        }
        for (const name of part.keys()) earlier.add(name);
      }
    }
    const order = [];
    while (before.size > 0) {
      const next = [...before].find(([, others]) => others.size === 0);
      if (next === undefined) return null;
      order.push(next[0]);
      before.delete(next[0]);
      for (const others of before.values()) others.delete(next[0]);
    }
    return order;
  }
}
