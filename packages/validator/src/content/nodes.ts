import type { Leaf, Particle } from "./particle";

/** Thrown for a content model that is too large or too complex to match. */
export class ModelLimitError extends Error {}

const MOST_NODES = 100_000;
const DEEPEST = 1000;

/** A particle at one place in a model. A group that is referred to twice gives two. */
export class Node<Term> {
  readonly children: Node<Term>[] = [];
  leaf: Term | null = null;
  isSequence = false;
  /** Whether it can match no elements at all. */
  isOptional = false;
  /** How often it must have occurred before it is left. */
  min = 0;
  /** `counters` is the number of counters on this node and its ancestors. */
  readonly hasCounter: boolean;
  readonly counters: number;
  private starts: Node<Term>[] | null = null;

  constructor(
    readonly id: number,
    readonly parent: Node<Term> | null,
    readonly index: number,
    min: number,
    readonly max: number,
  ) {
    this.hasCounter = min > 1 || (max > 1 && max < Infinity);
    this.counters = (parent?.counters ?? 0) + (this.hasCounter ? 1 : 0);
  }

  /** The leaves that it can start with. */
  get first(): readonly Node<Term>[] {
    if (this.starts !== null) return this.starts;
    if (this.leaf !== null) return (this.starts = [this]);
    const required = this.isSequence ? this.children.findIndex((child) => !child.isOptional) : -1;
    return (this.starts = this.children
      .slice(0, required < 0 ? undefined : required + 1)
      .flatMap((child) => child.first));
  }

  /** The leaves in `first` that cannot be skipped. */
  get required(): readonly Node<Term>[] {
    if (this.leaf !== null) return [this];
    const children = this.children.filter((child) => !child.isOptional);
    return children.slice(0, this.isSequence ? 1 : undefined).flatMap((child) => child.required);
  }
}

/** The root of a particle's tree, and its leaves. */
export function buildNodes<Term extends Leaf<never>>(
  top: Particle<Term>,
): [root: Node<Term>, leaves: Node<Term>[]] {
  const leaves: Node<Term>[] = [];
  let count = 0;
  function build({ min, max, term }: Particle<Term>, parent: Node<Term> | null, depth: number): Node<Term> {
    if (++count > MOST_NODES) throw new ModelLimitError("the content model has more than 100,000 parts");
    if (depth > DEEPEST) throw new ModelLimitError("the content model nests more than 1,000 deep");
    const node = new Node(count, parent, parent?.children.length ?? 0, min, max);
    let mayBeEmpty = false;
    if (term.kind === "leaf") {
      node.leaf = term;
      leaves.push(node);
    } else {
      node.isSequence = term.kind === "sequence";
      for (const particle of term.particles) {
        if (particle.max > 0) node.children.push(build(particle, node, depth + 1));
      }
      mayBeEmpty = node.isSequence
        ? node.children.every((child) => child.isOptional)
        : node.children.some((child) => child.isOptional);
    }
    node.min = mayBeEmpty ? 0 : min;
    node.isOptional = node.min === 0;
    return node;
  }
  return [build(top, null, 0), leaves];
}
