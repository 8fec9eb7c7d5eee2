// The matcher tracks places in the model. A place is a leaf, with a count for each repeated particle around it, so a
// large `maxOccurs` is counted and not unrolled. States are cached, which makes most steps one look-up.
import { addIfNew } from "@xmlpipe/core";
import { buildNodes, ModelLimitError, type Node } from "./nodes";
import type { Leaf, Model, Particle, State, Step } from "./particle";

export { ModelLimitError };

/** The leaf that matched the last child, or null at the start. */
interface Place<Term> {
  readonly node: Node<Term> | null;
  readonly counts: readonly number[];
}

const MOST_KEPT_STATES = 4096;
const HIGHEST_KEPT_COUNT = 64;
const MOST_PLACES = 1000;

/** A model of sequences and choices. */
export class ContentModel<Name, Term extends Leaf<Name>> implements Model<Name, Term> {
  readonly start: State<Name, Term>;
  readonly leaves: readonly Node<Term>[];
  private readonly root: Node<Term>;
  private readonly kept = new Map<string, PlacesState<Name, Term>>();

  constructor(particle: Particle<Term>) {
    [this.root, this.leaves] = buildNodes(particle);
    this.start = this.stateOf([{ node: null, counts: [] }]);
  }

  /** Calls `visit` for each leaf that may follow a place, with the counts that stay. Returns the part that must still come, or null. */
  follow(
    { node, counts }: Place<Term>,
    visit: (leaf: Node<Term>, kept: readonly number[]) => void,
  ): Node<Term> | null {
    const enter = ({ first }: Node<Term>, kept: readonly number[]): void =>
      first.forEach((leaf) => visit(leaf, kept));
    if (node === null) {
      enter(this.root, []);
      return this.root.isOptional ? null : this.root;
    }
    for (let at = node; ;) {
      const { parent, counters } = at;
      const count = at.hasCounter ? counts[counters - 1] : 1;
      const outer = counts.slice(0, parent?.counters ?? 0);
      // Beyond the minimum of a particle without a maximum, all counts are alike.
      const next = at.max === Infinity ? Math.min(count + 1, Math.max(at.min, 1)) : count + 1;
      if (count < at.max) enter(at, at.hasCounter ? [...outer, next] : outer);
      if (count < at.min) return at;
      if (parent === null) return null;
      for (let i = at.index + 1; parent.isSequence && i < parent.children.length; i++) {
        enter(parent.children[i], outer);
        if (!parent.children[i].isOptional) return parent.children[i];
      }
      at = parent;
    }
  }

  *rivals(): Iterable<readonly Term[]> {
    const terms = (nodes: Iterable<Node<Term>>): Term[] =>
      [...new Set(nodes)].map(({ leaf }) => leaf as Term);
    yield terms(this.root.first);
    /** The nodes that were reached with no candidates yet. What follows them has been yielded already. */
    const done = new Set<Node<Term>>();
    for (const leaf of this.leaves) {
      let found: Node<Term>[] = [];
      for (let at: Node<Term> | null = leaf; at !== null; at = at.parent) {
        if (found.length === 0 && !addIfNew(done, at)) break;
        // All that may follow an optional part may also follow the part before it.
        const before =
          at.parent?.isSequence === true && at.index > 0 ? at.parent.children[at.index - 1] : null;
        if (found.length === 0 && at.isOptional && before !== null && before.first.length > 0) break;
        // With an exact count, the count alone decides between repeating the particle and leaving it, so the two
        // cannot conflict.
        if (at.max > 1 && at.min === at.max) yield terms(found.concat(at.first));
        else if (at.max > 1) found = found.concat(at.first);
        const later = at.parent?.isSequence === true ? at.parent.children.slice(at.index + 1) : [];
        const required = later.findIndex((node) => !node.isOptional);
        found = found.concat(
          later.slice(0, required < 0 ? undefined : required + 1).flatMap((node) => node.first),
        );
        if (required >= 0) break;
      }
      if (found.length > 1) yield terms(found);
    }
  }

  stateOf(all: Place<Term>[]): PlacesState<Name, Term> {
    if (all.length > MOST_PLACES) {
      throw new ModelLimitError(
        "these elements can match the content model's counts in more than 1,000 ways",
      );
    }
    const places = all.filter(
      (place, i) =>
        !all.some((other, k) => k !== i && covers(other, place) && (k < i || !covers(place, other))),
    );
    if (places.some(({ counts }) => counts.some((count) => count > HIGHEST_KEPT_COUNT))) {
      return new PlacesState(this, places, false);
    }
    const key = places.map(({ node, counts }) => `${node?.id ?? 0}:${counts.join()}`).join(" ");
    const state = this.kept.get(key) ?? new PlacesState(this, places, this.kept.size < MOST_KEPT_STATES);
    if (state.isKept) this.kept.set(key, state);
    return state;
  }
}

/** Whether one place accepts all that another does. */
function covers<Term>(one: Place<Term>, other: Place<Term>): boolean {
  if (one.node !== other.node) return false;
  for (let at = one.node; at !== null; at = at.parent) {
    if (!at.hasCounter) continue;
    const [own, others] = [one.counts[at.counters - 1], other.counts[at.counters - 1]];
    if (own !== others && (at.max === Infinity ? own < others : own > others || own < at.min)) return false;
  }
  return true;
}

class PlacesState<Name, Term extends Leaf<Name>> implements State<Name, Term> {
  readonly mayEnd: boolean;
  private readonly steps = new Map<Name, Step<Name, Term>>();

  constructor(
    private readonly model: ContentModel<Name, Term>,
    private readonly places: readonly Place<Term>[],
    readonly isKept: boolean,
  ) {
    this.mayEnd = places.some((place) => model.follow(place, () => undefined) === null);
  }

  step(name: Name): Step<Name, Term> | null {
    return this.steps.get(name) ?? this.findStep(name);
  }

  expected(): Term[] {
    const leaves = new Set<Term>();
    for (const place of this.places) this.model.follow(place, ({ leaf }) => leaves.add(leaf as Term));
    return [...leaves];
  }

  required(): Term[] {
    const nodes = this.places.flatMap((place) => this.model.follow(place, () => undefined)?.required ?? []);
    return this.mayEnd ? [] : nodes.map(({ leaf }) => leaf as Term);
  }

  skipTo(name: Name): Step<Name, Term> | null {
    const nodes = this.model.leaves.filter(({ leaf }) => leaf?.matches(name)).slice(0, 8);
    if (nodes.length === 0) return null;
    const places = nodes.map((node) => ({ node, counts: countsAt(node, []) }));
    return { leaf: nodes[0].leaf as Term, state: this.model.stateOf([...this.places.slice(-8), ...places]) };
  }

  private findStep(name: Name): Step<Name, Term> | null {
    const places: Place<Term>[] = [];
    for (const place of this.places) {
      this.model.follow(place, (node, kept) => {
        if (node.leaf?.matches(name) === true) places.push({ node, counts: countsAt(node, kept) });
      });
    }
    if (places.length === 0) return null;
    const step = { leaf: places[0].node?.leaf as Term, state: this.model.stateOf(places) };
    if (step.state.isKept) this.steps.set(name, step);
    return step;
  }
}

/** The counts at a leaf: those that stay, and 1 for each particle that has just been entered. */
function countsAt<Term>({ counters }: Node<Term>, kept: readonly number[]): readonly number[] {
  return counters === kept.length ? kept : Array.from({ length: counters }, (_, i) => kept.at(i) ?? 1);
}
