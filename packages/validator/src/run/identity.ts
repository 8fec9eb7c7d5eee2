import { detach } from "@xmlpipe/lexical";
import { quoted, type Reporter } from "@xmlpipe/validity";
import { keyOf, type Value } from "../datatypes/simple-type";
import type { IdentityConstraint, IdentityPath, NameTest } from "../schema/components";
import type { Name } from "../schema/names";

/** What a field found: a value with its text, "nil", or "faulty" for one that has been reported already. */
export type FieldValue = { readonly value: Value; readonly text: string } | "nil" | "complex" | "faulty";

/** A constraint at work inside one element. */
interface Scope {
  readonly constraint: IdentityConstraint;
  readonly depth: number;
  /** For a `unique` or `key`, its keys so far. */
  readonly keys: Set<string>;
  /** For a `keyref`: its references, and the keys that they may refer to. A key is false if it is ambiguous. */
  readonly references: Map<
    string,
    { readonly locationId: number; readonly place: string; readonly shown: string }
  >;
  readonly known: Map<string, boolean>;
  /** Whether a key was lost to a fault, so that references to it cannot be judged. */
  isSpoilt: boolean;
}

/** An element that a selector has picked, while its fields are being found. */
interface Target {
  readonly scope: Scope;
  readonly depth: number;
  readonly locationId: number;
  readonly values: (FieldValue | undefined)[];
}

const passes = (test: NameTest, name: Name): boolean =>
  test.name === null ? test.uri === null || test.uri === name.uri : test.name === name;

/** Checks `unique`, `key` and `keyref`. */
export class IdentityChecker {
  private readonly scopes: Scope[] = [];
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
  get wantsAttributes(): boolean {
    return this.targets.length > 0;
  }

  /** An element starts. Returns whether a field wants its text. */
  start(name: Name, depth: number, locationId: number, constraints: readonly IdentityConstraint[]): boolean {
    const { scopes, targets, waiting } = this;
    this.names[depth] = name;
    for (const constraint of constraints)
      scopes.push({
        constraint,
        depth,
        keys: new Set(),
        references: new Map(),
        known: new Map(),
        isSpoilt: false,
      });
    for (const scope of scopes) {
      if (this.selects(scope.constraint.selector, scope.depth, depth, null))
        targets.push({ scope, depth, locationId, values: [] });
    }
    const before = waiting.length;
    for (const target of targets) {
      const { fields } = target.scope.constraint;
      for (let index = 0; index < fields.length; index++) {
        if (this.selects(fields[index].paths, target.depth, depth, null))
          waiting.push({ target, index, depth });
      }
    }
    return waiting.length > before;
  }

  /** An attribute of the current element. `read` is called only if a field wants it. */
  attribute(name: Name, depth: number, read: () => FieldValue): void {
    for (const target of this.targets) {
      const { fields } = target.scope.constraint;
      for (let index = 0; index < fields.length; index++) {
        if (this.selects(fields[index].paths, target.depth, depth, name)) this.fill(target, index, read());
      }
    }
  }

  /** The current element is not checked, so the fields that are still missing may lie in it. */
  skip(): void {
    for (const { scope, values } of this.targets)
      scope.constraint.fields.forEach((_, i) => (values[i] ??= "faulty"));
  }

  /** The current element ends, with this value. */
  end(depth: number, value: FieldValue): void {
    const { scopes, targets, waiting } = this;
    for (let last = waiting.at(-1); last?.depth === depth; waiting.pop(), last = waiting.at(-1))
      this.fill(last.target, last.index, value);
    while (targets.length > 0 && targets[targets.length - 1].depth === depth)
      this.endTarget(targets.pop() as Target);
    if (scopes[scopes.length - 1].depth !== depth) return;
    const first = scopes.findIndex((scope) => scope.depth === depth);
    for (const scope of scopes.slice(first)) this.passKeys(scope);
    for (const scope of scopes.splice(first)) this.checkReferences(scope);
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
    if (fault !== null && earlier !== "faulty")
      this.reporter.report(
        locationId,
        `the field ${fields[index].text} of the ${kind} ${name.localName} ${fault}`,
      );
    values[index] = fault === null ? value : "faulty";
  }

  private endTarget({ scope, locationId, values }: Target): void {
    const { kind, name, fields } = scope.constraint;
    let key = "";
    for (let i = 0; i < fields.length; i++) {
      const found = values[i];
      if (typeof found !== "object") {
        scope.isSpoilt ||= kind === "key" || (kind === "unique" && found === "faulty");
        if (kind === "key" && !values.includes("faulty"))
          this.reporter.report(locationId, `the key ${name.localName} needs a value for ${fields[i].text}`);
        return;
      }
      key += `${keyOf(found.value)}\uFFFF`;
    }
    const show = (): string =>
      values.map((each) => (typeof each === "object" ? quoted(each.text) : "")).join(", ");
    if (kind === "keyref") {
      if (!scope.references.has(key))
        scope.references.set(detach(key), { locationId, place: this.reporter.place, shown: detach(show()) });
    } else if (scope.keys.has(key))
      this.reporter.report(
        locationId,
        `${show()} is used already, but the ${kind} ${name.localName} allows each value once`,
      );
    else scope.keys.add(detach(key));
  }

  /** Hands a scope's keys to each `keyref` at or around its element. A key that two inner elements have counts for neither. */
  private passKeys({ constraint, depth, keys, isSpoilt }: Scope): void {
    for (const scope of this.scopes) {
      if (scope.constraint.target !== constraint) continue;
      scope.isSpoilt ||= isSpoilt;
      for (const key of keys) scope.known.set(key, scope.depth === depth || !scope.known.has(key));
    }
  }

  private checkReferences({ constraint, references, known, isSpoilt }: Scope): void {
    for (const [key, { locationId, place, shown }] of isSpoilt ? [] : references) {
      if (known.get(key) !== true)
        this.reporter.report(
          locationId,
          `${shown} refers to no value of the ${constraint.target?.kind} ${constraint.target?.name.localName}`,
          place,
        );
    }
  }
}
