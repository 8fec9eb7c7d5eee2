/** The part of a model that matches one child element. `Name` is how the DTD or schema code represents an element's name. */
export interface Leaf<Name> {
  readonly kind: "leaf";
  matches(name: Name): boolean;
  /** How a message names it. */
  readonly label: string;
  /** The names that it matches, if that is not just the one in its label. */
  readonly names?: readonly string[];
}

/** A sequence, a choice, or elements in any order. */
export interface Group<Term> {
  readonly kind: "sequence" | "choice" | "all";
  readonly particles: readonly Particle<Term>[];
}

/** A leaf or a group, with how often it occurs. `max` may be Infinity. */
export interface Particle<Term> {
  readonly min: number;
  readonly max: number;
  readonly term: Term | Group<Term>;
  /** The schema's documentation for this particle. */
  readonly documentation?: string;
}

/** A child that was accepted: by which leaf, and where that leads. */
export interface Step<Name, Term> {
  readonly leaf: Term;
  readonly state: State<Name, Term>;
}

/** A position in a content model, after some children. It is immutable, so elements share it. */
export interface State<Name, Term> {
  readonly mayEnd: boolean;
  step(name: Name): Step<Name, Term> | null;
  /** The leaves that may come next. */
  expected(): Term[];
  /** The leaves in `expected` that cannot be skipped. For a choice, those of each alternative. */
  required(): Term[];
  /**
   * Recovers after a child that `step` rejected. The new state continues from here, and from where else the model
   * allows that name.
   */
  skipTo(name: Name): Step<Name, Term> | null;
}

/** A content model that is ready to run. */
export interface Model<Name, Term> {
  readonly start: State<Name, Term>;
  /** Lists of leaves that compete for the same child, for the check that a model is not ambiguous. */
  rivals(): Iterable<readonly Term[]>;
}
