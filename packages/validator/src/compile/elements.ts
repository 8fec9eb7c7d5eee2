import { ANY_TYPE, ElementDeclaration, textTypeOf, typeLabel } from "../schema/components";
import { isDerived, maySubstitute } from "../schema/derivation";
import type { SchemaNode } from "../schema/document";
import { checkValueConstraint, type Context, derivationSet, Phase, valueConstraint } from "./context";
import { compileConstraint } from "./identity";
import { leastOf } from "./ranges";
import { checkUsable } from "./simple-types";

/** The declaration for an `<element>` that has a name. */
export function compileElement(context: Context, node: SchemaNode): ElementDeclaration {
  return context.once(node, () => {
    const element = new ElementDeclaration(context.nameOf(node));
    const group = node.get("substitutionGroup");
    element.head = group === undefined ? null : compileElement(context, context.find("element", node, group));
    element.documentation = node.documentation;
    element.isNillable = node.is("nillable");
    element.isAbstract = node.is("abstract");
    element.final = derivationSet(node, "final");
    element.block = derivationSet(node, "block");
    element.value = valueConstraint(node);
    element.constraints = node.children
      .filter(({ name }) => !name.endsWith("Type"))
      .map((child) => compileConstraint(context, child));
    // The head has been made first, so it gets its type first.
    context.later(
      Phase.Types,
      () => (element.type = context.typeIn(node, "type") ?? element.head?.type ?? ANY_TYPE),
    );
    context.later(Phase.Substitution, () => joinGroups(element, node));
    context.later(Phase.Checks, () => checkText(element, node));
    return element;
  });
}

function joinGroups(element: ElementDeclaration, node: SchemaNode): void {
  const { head, name, type } = element;
  if (head !== null && !isDerived(type, head.type, head.final)) {
    node.fail(
      `the type of <${name.localName}> is not derived from that of <${head.name.localName}> in a way that lets it substitute`,
    );
  }
  for (let at = head; at !== null; at = at.head) {
    if (maySubstitute(element, at)) at.substitutes.set(name, element);
  }
}

function checkText({ type, value }: ElementDeclaration, node: SchemaNode): void {
  const simple = textTypeOf(type);
  if (simple !== null) checkUsable(simple, node);
  if (value === null) return;
  if (simple !== null) return checkValueConstraint(node, value, simple);
  if (type.kind === "complex" && (!type.isMixed || (type.particle !== null && leastOf(type.particle) > 0))) {
    node.fail(
      `an element of ${typeLabel(type)} cannot have only text, so it may not have a default or fixed value`,
    );
  }
}
