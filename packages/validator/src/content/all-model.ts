import type { Leaf, Model, Particle, State, Step } from "./particle";

const MOST_KEPT_STATES = 1024;

/** A model of leaves that each occur at most once, in any order. */
export class AllModel<Name, Term extends Leaf<Name>> implements Model<Name, Term> {
  readonly start: State<Name, Term>;
  private readonly kept = new Map<bigint, State<Name, Term>>();
  private readonly leaves: Term[];
  /** A bit for each leaf that must occur. */
  private readonly required: bigint;

  constructor(
    particles: readonly Particle<Term>[],
    private readonly isOptional: boolean,
  ) {
    const allowed = particles.filter(({ max }) => max > 0);
    this.leaves = allowed.map(({ term }) => term as Term);
    this.required = allowed.reduce((bits, { min }, i) => bits | (BigInt(min) << BigInt(i)), 0n);
    this.start = this.stateOf(0n);
  }

  rivals(): Iterable<readonly Term[]> {
    return [this.leaves];
  }

  private stateOf(seen: bigint): State<Name, Term> {
    const { kept, leaves, required } = this;
    const known = kept.get(seen);
    if (known !== undefined) return known;
    const steps = new Map<Name, Step<Name, Term>>();
    const bit = (i: number): bigint => 1n << BigInt(i);
    const find = (name: Name, mayRepeat: boolean): Step<Name, Term> | null => {
      const i = leaves.findIndex((leaf) => leaf.matches(name));
      if (i < 0 || (!mayRepeat && (seen & bit(i)) !== 0n)) return null;
      const step = { leaf: leaves[i], state: this.stateOf(seen | bit(i)) };
      if (!mayRepeat && kept.size < MOST_KEPT_STATES) steps.set(name, step);
      return step;
    };
    const state: State<Name, Term> = {
      mayEnd: (seen & required) === required || (seen === 0n && this.isOptional),
      step: (name) => steps.get(name) ?? find(name, false),
      skipTo: (name) => find(name, true),
      expected: () => leaves.filter((_, i) => (seen & bit(i)) === 0n),
      required: () => (state.mayEnd ? [] : leaves.filter((_, i) => (required & ~seen & bit(i)) !== 0n)),
    };
    if (kept.size < MOST_KEPT_STATES) kept.set(seen, state);
    return state;
  }
}
