import { detach, addIfNew } from "@xmlpipe/core";
import { keyOf, type Value } from "../datatypes/simple-type";
import type { Reporter } from "../report/reporter";
import { quoted } from "../report/wording";
import type { IdentityConstraint, IdentityPath, NameTest } from "../schema/components";
import type { Name } from "../schema/names";

/** What a field found: a value with its text, "nil", or "faulty" for one that has been reported already. */
export type FieldValue = { readonly value: Value; readonly text: string } | "nil" | "complex" | "faulty";

/** The state of one constraint inside one element that declares it. */
interface ConstraintScope {
  readonly constraint: IdentityConstraint;
  readonly depth: number;
  /** The lists of candidates that it is in. */
  readonly lists: ConstraintScope[][];
  /** For a `unique` or `key`, its keys so far. */
  keys: Set<string> | null;
  /** For a `keyref`: its references, and the keys that they may refer to, by the element that has them. */
  references: Map<
    string,
    { readonly locationId: number; readonly place: string; readonly shown: string }
  > | null;
  known: { own: ReadonlySet<string> | null; inner: Map<string, boolean> | null };
  /** Whether a key is missing or invalid, so that references to the keys cannot be checked. */
  hasLostKey: boolean;
}

/** An element that a selector has picked, while its fields are being found. */
interface Target {
  readonly scope: ConstraintScope;
  readonly depth: number;
  readonly locationId: number;
  readonly values: (FieldValue | undefined)[];
}

const MOST_TARGETS = 100_000;

const passes = (test: NameTest, name: Name): boolean =>
  test.name === null ? test.uri === null || test.uri === name.uri : test.name === name;

/** Checks `unique`, `key` and `keyref`. */
export class IdentityChecker {
  private readonly scopes: ConstraintScope[] = [];
  /** The scopes by the name that their selector ends in, so that an element meets only those that may select it. */
  private readonly byName = new Map<Name, ConstraintScope[]>();
  private readonly forAnyName: ConstraintScope[] = [];
  /** For each open target: the greatest depth at which it, or one before it, can still find a field. */
  private readonly reaches: number[] = [];
  private readonly targets: Target[] = [];
  /** The names of the open elements, by depth. Only those inside a scope are kept. */
  private readonly names: Name[] = [];
  /** The fields that wait for the text of an open element. */
  private readonly waiting: { target: Target; index: number; depth: number }[] = [];

  constructor(private readonly reporter: Reporter) {}

  get isActive(): boolean {
    return this.scopes.length > 0;
  }

  /** Whether a field may want one of the current tag's attributes. */
  wantsAttributes(depth: number): boolean {
    return this.reaches.length > 0 && this.reaches[this.reaches.length - 1] >= depth;
  }

  /** An element starts. Returns whether a field wants its text. */
  start(name: Name, depth: number, locationId: number, constraints: readonly IdentityConstraint[]): boolean {
    const { targets, waiting } = this;
    this.names[depth] = name;
    for (let i = 0; i < constraints.length; i++) this.open(constraints[i], depth);
    const candidates = this.byName.get(name);
    if (candidates !== undefined) this.select(candidates, depth, locationId);
    if (this.forAnyName.length > 0) this.select(this.forAnyName, depth, locationId);
    if (!this.wantsAttributes(depth)) return false;
    const before = waiting.length;
    for (let i = targets.length - 1; i >= 0 && this.reaches[i] >= depth; i--) {
      const target = targets[i];
      const { fields, reach } = target.scope.constraint;
      if (depth > target.depth + reach) continue;
      for (let index = 0; index < fields.length; index++) {
        if (this.selects(fields[index].paths, target.depth, depth, null)) {
          waiting.push({ target, index, depth });
        }
      }
    }
    return waiting.length > before;
  }

  /** An attribute of the current element. `read` is called only if a field wants it. */
  attribute(name: Name, depth: number, read: () => FieldValue): void {
    for (let i = this.targets.length - 1; i >= 0 && this.reaches[i] >= depth; i--) {
      const target = this.targets[i];
      const { fields, reach } = target.scope.constraint;
      if (depth > target.depth + reach) continue;
      for (let index = 0; index < fields.length; index++) {
        if (this.selects(fields[index].paths, target.depth, depth, name)) this.fill(target, index, read());
      }
    }
  }

  /** The current element is not checked, so the fields that are still missing may lie in it. */
  skip(): void {
    for (const { scope, values } of this.targets) {
      scope.constraint.fields.forEach((_, i) => (values[i] ??= "faulty"));
    }
  }

  /** The current element ends, with this value. */
  end(depth: number, value: FieldValue): void {
    const { scopes, targets, waiting } = this;
    for (let last = waiting.at(-1); last?.depth === depth; waiting.pop(), last = waiting.at(-1)) {
      this.fill(last.target, last.index, value);
    }
    while (targets.length > 0 && targets[targets.length - 1].depth === depth) {
      this.endTarget(targets.pop() as Target);
    }
    if (scopes[scopes.length - 1].depth !== depth) return;
    let first = scopes.length - 1;
    while (first > 0 && scopes[first - 1].depth === depth) first--;
    for (const scope of scopes.slice(first)) this.passKeys(scope);
    for (const scope of scopes.splice(first)) this.close(scope);
  }

  private open(constraint: IdentityConstraint, depth: number): void {
    const { endings } = constraint;
    const lists = endings?.map((name) => this.scopesEndingIn(name)) ?? [this.forAnyName];
    const scope: ConstraintScope = {
      constraint,
      depth,
      lists,
      keys: null,
      references: null,
      known: { own: null, inner: null },
      hasLostKey: false,
    };
    this.scopes.push(scope);
    for (const list of lists) list.push(scope);
  }

  private scopesEndingIn(name: Name): ConstraintScope[] {
    let scopes = this.byName.get(name);
    if (scopes === undefined) {
      scopes = [];
      this.byName.set(name, scopes);
    }
    return scopes;
  }

  private select(scopes: readonly ConstraintScope[], depth: number, locationId: number): void {
    const { reaches, targets } = this;
    for (const scope of scopes) {
      if (!this.selects(scope.constraint.selector, scope.depth, depth, null)) continue;
      if (targets.push({ scope, depth, locationId, values: [] }) > MOST_TARGETS) {
        this.reporter.exceed(
          locationId,
          "identity constraints select more than 100,000 open elements at once",
        );
      }
      reaches.push(Math.max(reaches.at(-1) ?? 0, depth + scope.constraint.reach));
    }
  }

  private selects(
    paths: readonly IdentityPath[],
    from: number,
    depth: number,
    attribute: Name | null,
  ): boolean {
    for (const { isDeep, steps, attribute: test } of paths) {
      if (isDeep ? depth - from < steps.length : depth - from !== steps.length) continue;
      if (test === null || attribute === null ? test !== attribute : !passes(test, attribute)) continue;
      let i = steps.length;
      while (i > 0 && passes(steps[i - 1], this.names[depth - steps.length + i])) i--;
      if (i === 0) return true;
    }
    return false;
  }

  private fill({ scope, locationId, values }: Target, index: number, value: FieldValue): void {
    const { kind, name, fields } = scope.constraint;
    const earlier = values[index];
    const fault =
      earlier !== undefined
        ? "matches more than once"
        : value === "complex"
          ? "matches an element that has no simple value"
          : null;
    if (fault !== null && earlier !== "faulty") {
      this.reporter.report(
        locationId,
        `the field ${fields[index].text} of the ${kind} ${name.localName} ${fault}`,
      );
    }
    values[index] = fault === null ? value : "faulty";
  }

  private endTarget({ scope, locationId, values }: Target): void {
    const { kind, name, fields } = scope.constraint;
    this.reaches.pop();
    let key = "";
    for (let i = 0; i < fields.length; i++) {
      const found = values[i];
      if (typeof found !== "object") {
        scope.hasLostKey ||= kind === "key" || (kind === "unique" && found === "faulty");
        if (kind === "key" && !values.includes("faulty")) {
          this.reporter.report(locationId, `the key ${name.localName} needs a value for ${fields[i].text}`);
        }
        return;
      }
      key = i === 0 ? keyOf(found.value) : `${key}\uFFFF${keyOf(found.value)}`;
    }
    if (kind === "keyref") {
      if (scope.references?.has(key) === true) return;
      (scope.references ??= new Map()).set(detach(key), {
        locationId,
        place: this.reporter.currentPath,
        shown: detach(show(values)),
      });
    } else if (!addIfNew((scope.keys ??= new Set()), detach(key))) {
      this.reporter.report(
        locationId,
        `${show(values)} is used already, but the ${kind} ${name.localName} allows each value once`,
      );
    }
  }

  /**
   * Passes a scope's keys to each `keyref` on its element or an ancestor. A key that occurs in two inner elements
   * cannot be referred to.
   */
  private passKeys({ constraint, depth, keys, hasLostKey }: ConstraintScope): void {
    if (!constraint.isReferredTo) return;
    for (const scope of this.scopes) {
      if (scope.constraint.target !== constraint) continue;
      const { known } = scope;
      scope.hasLostKey ||= hasLostKey;
      if (scope.depth === depth) known.own = keys;
      else for (const key of keys ?? []) (known.inner ??= new Map()).set(key, !known.inner.has(key));
    }
  }

  private close({ constraint, lists, references, known, hasLostKey }: ConstraintScope): void {
    for (const list of lists) list.pop();
    if (references === null || hasLostKey) return;
    for (const [key, { locationId, place, shown }] of references) {
      if (known.own?.has(key) === true || known.inner?.get(key) === true) continue;
      this.reporter.report(
        locationId,
        `${shown} refers to no value of the ${constraint.target?.kind} ${constraint.target?.name.localName}`,
        { path: place },
      );
    }
  }
}

const show = (values: Target["values"]): string =>
  values.map((each) => (typeof each === "object" ? quoted(each.text) : "")).join(", ");
