/** What one child element is matched with. `Name` is whatever a language tells names apart by. */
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
  /** What a schema says of it at this place. */
  readonly documentation?: string;
}

/** A child that was accepted: by which leaf, and where that leads. */
export interface Step<Name, Term> {
  readonly leaf: Term;
  readonly state: State<Name, Term>;
}

/** How far an element's children have come. It never changes, so elements share it. */
export interface State<Name, Term> {
  readonly mayEnd: boolean;
  step(name: Name): Step<Name, Term> | null;
  /** The leaves that may come next. */
  expected(): Term[];
  /** Those of them that cannot be left out; of a choice, each alternative's. */
  required(): Term[];
  /** After a child that `step` refused: goes on from here, and from wherever else that name may stand. */
  skipTo(name: Name): Step<Name, Term> | null;
}

/** A content model that is ready to run. */
export interface Model<Name, Term> {
  readonly start: State<Name, Term>;
  /** Lists of leaves that may be candidates for one and the same child. */
  rivals(): Iterable<readonly Term[]>;
}
