import { XSI } from "@xmlpipe/core";
import { builtIn } from "../datatypes/built-in";
import { ANY_TYPE, type Attribute } from "../schema/components";
import { isDerived } from "../schema/derivation";
import type { SchemaNode } from "../schema/document";
import type { Name } from "../schema/names";
import { type Processing, Wildcard } from "../schema/wildcard";
import { asSimple, checkValueConstraint, type Context, keepsFixed, Phase, valueConstraint } from "./context";
import { checkUsable } from "./simple-types";

/** The attributes of a type or a group. */
export interface AttributeSet {
  readonly attributes: ReadonlyMap<Name, Attribute>;
  readonly wildcard: Wildcard | null;
}

/** The wildcard of an `<any>` or `<anyAttribute>`. */
export function compileWildcard(context: Context, node: SchemaNode): Wildcard {
  const { namespace } = node.document;
  const value = node.get("namespace") ?? "##any";
  const listed = value
    .split(" ")
    .filter(Boolean)
    .map((word) => (word === "##local" ? "" : word === "##targetNamespace" ? namespace : word));
  const uris = [...new Set(value === "##any" ? [] : value === "##other" ? ["", namespace] : listed)];
  for (const uri of uris) context.names.intern(uri, "");
  return new Wildcard(
    value === "##any" || value === "##other",
    uris,
    (node.get("processContents") ?? "strict") as Processing,
  );
}

/** Fails if a node that refers to a declaration also has parts of one. Returns the name that it refers to. */
export function referenceIn(node: SchemaNode, ownParts: readonly string[]): string | undefined {
  const ref = node.get("ref");
  if ((ref === undefined) === (node.get("name") === undefined)) {
    node.fail(`<${node.name}> needs either name or ref`);
  }
  const part = ownParts.find((name) => node.attributes.has(name)) ?? node.children.at(0)?.name;
  if (ref !== undefined && part !== undefined) node.fail(`<${node.name}> with ref may not have ${part}`);
  return ref;
}

/** The declaration or use for an `<attribute>`. */
export function compileAttribute(context: Context, node: SchemaNode): Attribute {
  return context.once(node, () => {
    const ref = referenceIn(node, ["type", "form"]);
    const value = valueConstraint(node);
    const use = node.get("use") ?? "optional";
    if (value?.isFixed === false && use !== "optional") {
      node.fail("an attribute with a default must be optional");
    }
    const declared =
      ref === undefined
        ? declare(context, node)
        : compileAttribute(context, context.find("attribute", node, ref));
    if (value !== null) checkValueConstraint(node, value, declared.type);
    if (value !== null && !keepsFixed(value, declared.value, declared.type)) {
      node.fail(`the declaration of ${ref} has a different fixed value`);
    }
    const documentation = node.documentation || declared.documentation;
    return { ...declared, isRequired: use === "required", value: value ?? declared.value, documentation };
  });
}

function declare(context: Context, node: SchemaNode): Attribute {
  const name = context.nameOf(node);
  if (name.localName === "xmlns" || (name.uri === XSI && !context.loader.isBuiltIn(node.document))) {
    node.fail("xmlns and the xsi: attributes cannot be declared");
  }
  const type = asSimple(context.typeIn(node, "type") ?? builtIn("anySimpleType"), node);
  checkUsable(type, node);
  return { name, type, isRequired: false, value: null, origin: node, documentation: "" };
}

function join(node: SchemaNode, into: Map<Name, Attribute>, attributes: Iterable<Attribute>): void {
  for (const attribute of attributes) {
    const { name, origin } = attribute;
    if ((into.get(name)?.origin ?? origin) !== origin) {
      node.fail(`the attribute ${name.localName} is declared twice here`);
    }
    into.set(name, attribute);
  }
}

function checked(node: SchemaNode, set: AttributeSet): AttributeSet {
  if ([...set.attributes.values()].filter(({ type }) => type.role === "ID").length > 1) {
    node.fail("an element may have only one attribute of the type ID");
  }
  if (set.wildcard?.isExpressible === false) {
    node.fail("the attribute wildcards here combine into one that XML Schema 1.0 cannot express");
  }
  return set;
}

/** The attributes that a node lists, with those of the groups that it refers to. */
function ownAttributes(context: Context, node: SchemaNode): AttributeSet {
  const attributes = new Map<Name, Attribute>();
  const any = node.child("anyAttribute");
  let wildcard = any === undefined ? null : compileWildcard(context, any);
  for (const child of node.children) {
    if (child.name === "attribute") {
      const attribute = compileAttribute(context, child);
      if (child.get("use") !== "prohibited") join(child, attributes, [attribute]);
    } else if (child.name === "attributeGroup") {
      const group = compileAttributeGroup(
        context,
        context.find("attributeGroup", child, child.get("ref") ?? ""),
      );
      join(child, attributes, group.attributes.values());
      wildcard =
        wildcard === null || group.wildcard === null
          ? (wildcard ?? group.wildcard)
          : wildcard.combine(group.wildcard, "intersection");
    }
  }
  return checked(node, { attributes, wildcard });
}

export function compileAttributeGroup(context: Context, node: SchemaNode): AttributeSet {
  return context.once(node, () => ownAttributes(context, node));
}

/** The attributes of a type that an `<extension>` derives. */
export function extendedAttributes(context: Context, node: SchemaNode, base: AttributeSet): AttributeSet {
  const own = ownAttributes(context, node);
  const attributes = new Map(base.attributes);
  join(node, attributes, own.attributes.values());
  const wildcard =
    own.wildcard === null || base.wildcard === null
      ? (own.wildcard ?? base.wildcard)
      : own.wildcard.combine(base.wildcard, "union");
  return checked(node, { attributes, wildcard });
}

/** The attributes of a type that a `<restriction>` derives. */
export function restrictedAttributes(context: Context, node: SchemaNode, base: AttributeSet): AttributeSet {
  const own = ownAttributes(context, node);
  const attributes = new Map(base.attributes);
  for (const child of node.children) {
    if (child.get("use") === "prohibited") attributes.delete(compileAttribute(context, child).name);
  }
  for (const [name, attribute] of own.attributes) attributes.set(name, attribute);
  const set = checked(node, { attributes, wildcard: own.wildcard });
  context.later(Phase.Checks, () => checkRestricts(node, set, base));
  return set;
}

/** Throws unless the attributes in `own` are a valid restriction of those in `base`. */
export function checkRestricts(node: SchemaNode, own: AttributeSet, base: AttributeSet): void {
  for (const [name, { type, value }] of own.attributes) {
    const before = base.attributes.get(name);
    const subject = `the attribute ${name.localName}`;
    if (before === undefined) {
      if (base.wildcard?.matches(name) !== true) node.fail(`a restriction cannot add ${subject}`);
    } else if (!isDerived(type, before.type)) {
      node.fail(`the type of ${subject} is not derived from the one that it has in the base`);
    } else if (!keepsFixed(value, before.value, before.type)) {
      node.fail(`${subject} must keep the value that the base has fixed`);
    }
  }
  for (const [name, { isRequired }] of base.attributes) {
    if (isRequired && own.attributes.get(name)?.isRequired !== true) {
      node.fail(`the attribute ${name.localName} must stay required`);
    }
  }
  const { wildcard } = own;
  if (wildcard === null || base === ANY_TYPE) return;
  if (
    base.wildcard === null ||
    !wildcard.isSubsetOf(base.wildcard) ||
    !wildcard.isAsStrictAs(base.wildcard)
  ) {
    node.fail("the attribute wildcard allows more than the base does");
  }
}
