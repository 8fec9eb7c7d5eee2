import type { Particle } from "../schema/components";
import type { SchemaNode } from "../schema/document";
import { checkRestricts, compileAttributeGroup } from "./attributes";
import { type Context, Phase } from "./context";
import { compileGroup } from "./particles";
import { checkParticleRestricts } from "./restriction";

const descendants = (node: SchemaNode): SchemaNode[] =>
  node.children.flatMap((child) => [child, ...descendants(child)]);

/** Fails unless a redefinition builds on the component that it replaces, or restricts it. */
export function checkRedefinition(context: Context, node: SchemaNode, original: SchemaNode): void {
  const name = context.nameOf(node);
  const isSelf = (other: SchemaNode | undefined, attribute: string): boolean => {
    const qName = other?.get(attribute);
    return (
      other !== undefined && qName !== undefined && context.names.intern(...other.expand(qName)) === name
    );
  };
  if (node.name.endsWith("Type")) {
    const body = node.children.at(0);
    if (!isSelf(node.name === "simpleType" ? body : body?.children.at(0), "base")) {
      node.fail("a redefined type must have itself as its base");
    }
    return;
  }
  const references = descendants(node).filter((other) => other.name === node.name && isSelf(other, "ref"));
  if (references.length > 1) node.fail("a redefined group may refer to itself only once");
  if (
    references.some(
      (other) => Number(other.get("minOccurs") ?? 1) !== 1 || Number(other.get("maxOccurs") ?? 1) !== 1,
    )
  ) {
    node.fail("a redefined group's reference to itself must occur exactly once");
  }
  if (references.length > 0) return;
  if (node.name === "attributeGroup") {
    return checkRestricts(
      node,
      compileAttributeGroup(context, node),
      compileAttributeGroup(context, original),
    );
  }
  const [own, base] = [node, original].map((group): Particle => ({
    min: 1,
    max: 1,
    term: compileGroup(context, group.children[0]),
  }));
  context.later(Phase.Checks, () => checkParticleRestricts(node, own, base));
}
