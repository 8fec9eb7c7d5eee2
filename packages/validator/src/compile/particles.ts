import { addIfNew } from "@xmlpipe/core";
import { AllModel } from "../content/all-model";
import { ContentModel, ModelLimitError } from "../content/model";
import type { Group, Model } from "../content/particle";
import { ElementDeclaration, type Particle, type Term } from "../schema/components";
import type { SchemaNode } from "../schema/document";
import type { Name } from "../schema/names";
import type { Wildcard } from "../schema/wildcard";
import { compileWildcard, referenceIn } from "./attributes";
import type { Context } from "./context";
import { compileElement } from "./elements";

const MOST_PARTS = 20_000;

/** How many particles each group has, with the groups that it refers to written out. */
const sizes = new WeakMap<object, number>();

/** The particle for an element, a wildcard, a group or a reference to one. */
export function compileParticle(context: Context, node: SchemaNode): Particle {
  const min = Number(node.get("minOccurs") ?? 1);
  const max = node.get("maxOccurs") === "unbounded" ? Infinity : Number(node.get("maxOccurs") ?? 1);
  if (min > max) node.fail(`minOccurs is ${min}, which is above the maxOccurs of ${max}`);
  const term = termOf(context, node);
  const inAll = node.parent?.name === "all";
  if ((inAll && max > 1) || (term.kind === "all" && max !== 1)) {
    node.fail(
      `maxOccurs ${inAll ? "inside" : "of"} <all> must be 1; more needs XML Schema 1.1, and only 1.0 is supported`,
    );
  }
  return { min, max, term, documentation: node.documentation };
}

function termOf(context: Context, node: SchemaNode): Particle["term"] {
  if (node.name === "any") return compileWildcard(context, node);
  if (node.name === "group") {
    return compileGroup(context, context.find("group", node, node.get("ref") ?? "").children[0]);
  }
  if (node.name !== "element") return compileGroup(context, node);
  const ref = referenceIn(node, ["type", "form", "block", "default", "fixed", "nillable"]);
  return compileElement(context, ref === undefined ? node : context.find("element", node, ref));
}

/** The group for a `<sequence>`, `<choice>` or `<all>`. */
export function compileGroup(context: Context, node: SchemaNode): Group<Term> {
  return context.once(node.parent?.name === "group" ? node.parent : node, () => {
    const particles = node.children.map((child) => compileParticle(context, child));
    return groupOf(
      node,
      node.name as "sequence",
      particles.filter(({ max }) => max > 0),
    );
  });
}

/** Creates a group. Throws if a particle is an `<all>`, or if the group is too large. */
export function groupOf(
  node: SchemaNode,
  kind: Group<Term>["kind"],
  particles: readonly Particle[],
): Group<Term> {
  if (particles.some(({ term }) => term.kind === "all")) {
    node.fail("an <all> group must be the whole content of a type");
  }
  const size = particles.reduce((sum, { term }) => sum + (sizes.get(term) ?? 1), 1);
  if (size > MOST_PARTS) node.fail("the content model has more than 20,000 parts", "limit-exceeded");
  const group = { kind, particles };
  sizes.set(group, size);
  return group;
}

/** The model for a particle. It fails if one child could match two leaves, or one name has two types. */
export function compileModel(particle: Particle, node: SchemaNode): Model<Name, Term> {
  const { min, term } = particle;
  checkConsistent(particle, new Map(), node);
  try {
    const model =
      term.kind === "all"
        ? new AllModel<Name, Term>(term.particles, min === 0)
        : new ContentModel<Name, Term>(particle);
    for (const rivals of model.rivals()) {
      const label = ambiguityIn(rivals);
      if (label !== null) node.fail(`the content model is ambiguous: ${label} could match in two places`);
    }
    return model;
  } catch (error) {
    if (error instanceof ModelLimitError) node.fail(error.message, "limit-exceeded");
    throw error;
  }
}

function ambiguityIn(rivals: readonly Term[]): string | null {
  const names = new Set<Name>();
  const wildcards: Wildcard[] = [];
  for (const leaf of rivals) {
    if (leaf instanceof ElementDeclaration) {
      for (const name of [leaf.name, ...leaf.substitutes.keys()]) {
        if (!addIfNew(names, name)) return `<${name.localName}>`;
      }
    } else if (wildcards.some((other) => other.overlaps(leaf))) return leaf.label;
    else wildcards.push(leaf);
  }
  const both =
    wildcards.length === 0
      ? undefined
      : [...names].find((name) => wildcards.some((wildcard) => wildcard.matches(name)));
  return both === undefined ? null : `<${both.localName}>`;
}

function checkConsistent({ term }: Particle, seen: Map<Name, ElementDeclaration>, node: SchemaNode): void {
  if (term.kind !== "leaf") for (const particle of term.particles) checkConsistent(particle, seen, node);
  if (!(term instanceof ElementDeclaration)) return;
  for (const element of [term, ...term.substitutes.values()]) {
    if ((seen.get(element.name) ?? element).type !== element.type) {
      node.fail(`<${element.name.localName}> has two different types in this content model`);
    }
    seen.set(element.name, element);
  }
}
