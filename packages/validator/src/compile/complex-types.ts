import { ANY_TYPE, ComplexType, type Particle, type Type, typeLabel } from "../schema/components";
import { isDerived } from "../schema/derivation";
import type { SchemaNode } from "../schema/document";
import { type AttributeSet, extendedAttributes, restrictedAttributes } from "./attributes";
import { asSimple, type Context, derivationSet, Phase } from "./context";
import { compileModel, compileParticle, groupOf } from "./particles";
import { leastOf } from "./ranges";
import { checkParticleRestricts } from "./restriction";
import { restrictBy } from "./simple-types";

const NO_ELEMENTS: Particle = { min: 1, max: 1, term: { kind: "sequence", particles: [] } };
const NO_ATTRIBUTES: AttributeSet = { attributes: new Map(), wildcard: null };

/** The type for a `<complexType>`. */
export function compileComplexType(context: Context, node: SchemaNode): ComplexType {
  const type = new ComplexType();
  const content = node.child("simpleContent", "complexContent");
  // Without either, a type restricts anyType.
  const body = content?.children[0] ?? node;
  const base = content === undefined ? ANY_TYPE : context.type(body, body.get("base") ?? "");
  type.name = node.isGlobal ? context.nameOf(node) : null;
  type.base = base;
  type.documentation = node.documentation || (node.isGlobal ? "" : (node.parent?.documentation ?? ""));
  type.method = body.name === "extension" ? "extension" : "restriction";
  type.isAbstract = node.is("abstract");
  type.final = derivationSet(node, "final");
  type.block = derivationSet(node, "block");
  if (base.final.has(type.method)) body.fail(`${typeLabel(base)} is final for ${type.method}`);

  if (content?.name === "simpleContent") setSimpleContent(context, type, base, body);
  else {
    type.isMixed = (content?.attributes.has("mixed") === true ? content : node).is("mixed");
    setComplexContent(
      context,
      type,
      base.kind === "complex" ? base : body.fail(`${typeLabel(base)} is a simple type; use <simpleContent>`),
      body,
    );
  }
  const derive = type.method === "extension" ? extendedAttributes : restrictedAttributes;
  Object.assign(type, derive(context, body, base.kind === "complex" ? base : NO_ATTRIBUTES));
  type.expected = [...type.attributes.values()].filter(
    ({ isRequired, value }) => isRequired || value !== null,
  );
  return type;
}

function setSimpleContent(context: Context, type: ComplexType, base: Type, body: SchemaNode): void {
  const inherited = base.kind === "complex" ? base.simple : null;
  if (type.method === "extension") {
    type.simple =
      base.kind === "simple"
        ? base
        : (inherited ?? body.fail(`${typeLabel(base)} does not have simple content`));
    return;
  }
  if (base.kind === "simple") {
    body.fail(`${typeLabel(base)} is a simple type, which a complex type can only extend`);
  }
  const inner = body.child("simpleType");
  const own = inner && asSimple(context.typeAt(inner), inner);
  const mayBeText = base.isMixed && base.particle !== null && leastOf(base.particle) === 0;
  if (inherited === null && !(mayBeText && own !== undefined)) {
    body.fail(`${typeLabel(base)} does not have simple content`);
  }
  if (own !== undefined && inherited !== null && !isDerived(own, inherited)) {
    body.fail("the inner type is not derived from the base's content type");
  }
  type.simple = restrictBy(context, own ?? (inherited as NonNullable<typeof inherited>), body);
}

/** The particle that a node writes, or null if that is empty. */
function ownParticle(context: Context, body: SchemaNode): Particle | null {
  const node = body.child("group", "all", "choice", "sequence");
  if (node === undefined) return null;
  const particle = compileParticle(context, node);
  const hasNothing =
    node.name !== "group" && node.children.length === 0 && (node.name !== "choice" || particle.min === 0);
  return hasNothing || particle.max === 0 ? null : particle;
}

function setComplexContent(context: Context, type: ComplexType, base: ComplexType, body: SchemaNode): void {
  const own = ownParticle(context, body) ?? (type.isMixed ? NO_ELEMENTS : null);
  type.particle = own;
  if (type.method === "restriction") {
    if (base.simple !== null) body.fail(`${typeLabel(base)} has simple content; use <simpleContent>`);
    if (type.isMixed && !base.isMixed) body.fail("a restriction cannot make content mixed");
    if (base !== ANY_TYPE) {
      context.later(Phase.Checks, () => checkParticleRestricts(body, own, base.particle));
    }
  } else if (own === null) {
    Object.assign(type, { particle: base.particle, simple: base.simple, isMixed: base.isMixed });
  } else if (base.simple !== null) {
    body.fail(`${typeLabel(base)} has simple content, to which no elements can be added`);
  } else if (base.particle !== null) {
    if (type.isMixed !== base.isMixed) body.fail("an extension must be mixed if its base is, and only then");
    const parts = [base.particle, own].filter((part) => part !== NO_ELEMENTS);
    type.particle =
      parts.length === 1 ? parts[0] : { min: 1, max: 1, term: groupOf(body, "sequence", parts) };
  }
  const { particle } = type;
  if (particle !== null) context.later(Phase.Checks, () => (type.model = compileModel(particle, body)));
}
