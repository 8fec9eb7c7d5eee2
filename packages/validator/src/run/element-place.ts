// Finds the declaration for an element that is validated apart from its document.
import { resolveIn, splitName, trimSpace, XSI } from "@xmlpipe/core";
import {
  type Context,
  contextInside,
  DOCUMENT,
  expandName,
  linkedAncestors,
  PARENT,
  typeFactsOf,
  type XmlElement,
} from "@xmlpipe/tree";
import type { Components } from "../compile/schema";
import { ElementDeclaration, type Type } from "../schema/components";
import { isDerived } from "../schema/derivation";
import type { Name } from "../schema/names";
import { childrenOf } from "./places";
import { globalType } from "./assessment";
import type { Place } from "./schema-run";

/** `schema` differs from the given schema if `xsi:schemaLocation` hints have added to that. */
type SchemaAndPlace = Place & { readonly schema: Components };

const declarationUnder = (
  schema: Components,
  parent: Type | undefined,
  name: Name,
): ElementDeclaration | undefined => (parent && childrenOf(parent).get(name)) ?? schema.elements.get(name);

/** The place of an element that has passed through `validate` with this schema, or null for any other element. */
function placeByTypes(element: XmlElement, given: Components): SchemaAndPlace | null {
  const parent = element[PARENT];
  const own = typeFactsOf(element, null);
  const around = parent === null ? undefined : typeFactsOf(parent, null);
  const schema = (own ?? around)?.schema as Components | undefined;
  let original = schema;
  while (original !== undefined && original !== given) original = original.earlier;
  if (schema === undefined || original === undefined) return null;
  const name = schema.names.find(element.uri, element.localName);
  const type = own?.type as Type | undefined;
  let declaration = declarationUnder(schema, around?.type as Type | undefined, name);
  // A stage has moved or renamed it, so only its type is known.
  if (type !== undefined && (declaration === undefined || !isDerived(type, declaration.type))) {
    declaration = Object.assign(new ElementDeclaration(name), { type, isNillable: true });
  }
  return { schema, declaration, isPart: parent !== null && parent.name !== DOCUMENT };
}

/** The type that an element names with `xsi:type`. `context` has the namespaces in scope inside the element. */
function xsiTypeOf(schema: Components, element: XmlElement, context: Context | null): Type | undefined {
  const key = Object.keys(element.attributes).find(
    (each) => each.endsWith(":type") && expandName(element, each, context).uri === XSI,
  );
  const value: unknown = key === undefined ? undefined : element.attributes[key];
  if (typeof value !== "string") return undefined;
  const [prefix, localName] = splitName(trimSpace(value));
  return globalType(schema, resolveIn(context, prefix), localName);
}

/**
 * Follows the names of an element's ancestors through the schema. Ancestors that the schema does not declare, such as
 * an envelope, are passed over. An element that its parent's type does not declare counts as a root.
 */
function placeByAncestors(element: XmlElement, schema: Components): Place {
  let context: Context | null = null;
  let type: Type | undefined;
  const enter = (each: XmlElement): Name => {
    context = contextInside(each, context);
    const { uri, localName } = expandName(each, null, context);
    return schema.names.find(uri, localName);
  };
  for (const ancestor of linkedAncestors(element).reverse()) {
    const declaration = declarationUnder(schema, type, enter(ancestor));
    type = xsiTypeOf(schema, ancestor, context) ?? declaration?.type;
  }
  const declaration = type && childrenOf(type).get(enter(element));
  return declaration === undefined ? {} : { declaration, isPart: true };
}

/** The schema and the declaration to validate an element by. */
export const placeOf = (element: XmlElement, schema: Components): SchemaAndPlace =>
  placeByTypes(element, schema) ?? { schema, ...placeByAncestors(element, schema) };
