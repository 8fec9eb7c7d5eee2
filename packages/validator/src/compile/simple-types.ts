import { builtIn } from "../datatypes/built-in";
import { restrict } from "../datatypes/facets";
import type { SimpleType } from "../datatypes/simple-type";
import { typeLabel } from "../schema/components";
import type { SchemaNode } from "../schema/document";
import { isFacet } from "../schema/syntax";
import { asSimple, type Context, derivationSet } from "./context";

const ANY_SIMPLE_TYPE = builtIn("anySimpleType");
const MOST_MEMBERS = 1000;

/** The type for a `<simpleType>`. */
export function compileSimpleType(context: Context, node: SchemaNode): SimpleType {
  const [body] = node.children;
  const part = (type: SimpleType): SimpleType => {
    if (type.final.has(body.name)) body.fail(`${typeLabel(type)} is final for ${body.name}`);
    return type;
  };
  const inner = (attribute: string): SimpleType =>
    part(
      asSimple(
        context.typeIn(body, attribute) ??
          body.fail(`<${body.name}> needs the attribute ${attribute} or a type inside it`),
        body,
      ),
    );

  let type = ANY_SIMPLE_TYPE.derive();
  if (body.name === "restriction") {
    const base = inner("base");
    if (base === ANY_SIMPLE_TYPE) {
      body.fail("anySimpleType cannot be restricted; start from a type such as string");
    }
    type = restrictBy(context, base, body);
  } else if (body.name === "list") {
    type.item = inner("itemType");
    type.whitespace = "collapse";
    if (!leavesOf(type.item).every(({ primitive }) => primitive !== null)) {
      body.fail("the items of a list must be of an atomic type, or a union of such");
    }
  } else {
    const named = (body.get("memberTypes") ?? "")
      .split(" ")
      .filter(Boolean)
      .map((qName) => context.type(body, qName));
    type.members = [...named, ...body.children.map((child) => context.typeAt(child))].map((member) =>
      part(asSimple(member, body)),
    );
    if (type.members.length === 0) body.fail("<union> needs the attribute memberTypes or a type inside it");
    if (leavesOf(type).length > MOST_MEMBERS) {
      body.fail("the union has more than 1,000 members", "limit-exceeded");
    }
  }
  type.documentation = node.documentation;
  type.name = node.isGlobal ? context.nameOf(node) : null;
  type.final = node.isGlobal ? derivationSet(node, "final") : type.final;
  return type;
}

const leavesOf = (type: SimpleType): SimpleType[] => type.members?.flatMap(leavesOf) ?? [type];

/** A type restricted by the facets in a `<restriction>`. */
export function restrictBy(context: Context, base: SimpleType, node: SchemaNode): SimpleType {
  const facets = node.children.filter(isFacet).map((place) => ({
    name: place.name,
    value: place.attributes.get("value") ?? "",
    isFixed: place.is("fixed"),
    place,
  }));
  for (const { name, place } of base.role === "NOTATION" ? facets : []) {
    if (name === "enumeration") context.find("notation", place, place.get("value") ?? "");
  }
  return restrict(base, facets);
}

/** Fails for a declaration whose type is NOTATION without a list of the notations. */
export function checkUsable(type: SimpleType, node: SchemaNode): void {
  if (type.role === "NOTATION" && type.enumeration === null) {
    node.fail("a NOTATION type must enumerate its notations");
  }
}
