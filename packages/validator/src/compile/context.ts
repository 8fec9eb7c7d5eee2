import { XML_NAMESPACE, XmlError } from "@xmlpipe/core";
import { BUILT_IN, XSD } from "../datatypes/built-in";
import { keyOf, type SimpleType } from "../datatypes/simple-type";
import { mayBeIn, quoted } from "../report/wording";
import { ANY_TYPE, type IdentityConstraint, type Type, type ValueConstraint } from "../schema/components";
import type { SchemaNode } from "../schema/document";
import { describeNamespace, type Loader, UNREAD_REMEDIES } from "../schema/loader";
import type { Name, Names } from "../schema/names";
import { derivationWords, refuse11 } from "../schema/syntax";
import { type Space, spaceOf } from "../schema/table";

const DEEPEST = 500;
const UNDER_WAY = Symbol("under way");

/** The steps that wait until all components exist, in order. */
export const enum Phase {
  /** An element's type, which may hold that very element. */
  Types,
  Substitution,
  Checks,
}

/** The state of compiling one schema. */
export class Context {
  readonly constraints = new Map<Name, IdentityConstraint>();
  private readonly made = new Map<SchemaNode, unknown>();
  private readonly waiting: (() => void)[][] = [[], [], []];
  private depth = 0;

  constructor(
    readonly loader: Loader,
    readonly names: Names,
    private readonly compileType: (context: Context, node: SchemaNode) => Type,
  ) {}

  /** The component for a node, made once. It fails if making it needs that very component. */
  once<T>(node: SchemaNode, make: () => T): T {
    const known = this.made.get(node);
    if (known === UNDER_WAY) {
      node.fail(`the ${spaceOf(node)} ${node.get("name")} is defined in terms of itself`);
    }
    if (known !== undefined) return known as T;
    if (++this.depth > DEEPEST) {
      node.fail(`definitions build on each other more than ${DEEPEST} deep`, "limit-exceeded");
    }
    this.made.set(node, UNDER_WAY);
    const component = make();
    this.made.set(node, component);
    this.depth--;
    return component;
  }

  later(phase: Phase, step: () => void): void {
    this.waiting[phase].push(step);
  }

  finish(): void {
    // A step may add others to its own phase.
    for (const steps of this.waiting) for (const step of steps) step();
  }

  /** The name that a node declares. */
  nameOf(node: SchemaNode): Name {
    const { namespace, root } = node.document;
    const isLocal = !node.isGlobal && (node.name === "element" || node.name === "attribute");
    const isQualified = !isLocal || (node.get("form") ?? root.get(`${node.name}FormDefault`)) === "qualified";
    return this.names.intern(isQualified ? namespace : "", node.get("name") ?? "");
  }

  /** The parts of a name that a node refers to, which its document must be allowed to see. */
  reference(node: SchemaNode, qName: string): [uri: string, localName: string] {
    const [uri, localName] = node.expand(qName);
    const { imports, namespace } = node.document;
    if (uri !== namespace && uri !== XSD && uri !== XML_NAMESPACE && !imports.has(uri)) {
      node.fail(`${qName} is in ${describeNamespace(uri)}, which this schema document does not import`);
    }
    return [uri, localName];
  }

  /** The component that a node refers to. Within a redefinition, its own name may mean the original. */
  find(space: Space, node: SchemaNode, qName: string): SchemaNode {
    const [uri, localName] = this.reference(node, qName);
    const found = this.loader.components.find(space, uri, localName);
    if (found === undefined) {
      if (uri === XSD) refuse11(node, localName);
      this.failMissing(node, `there is no ${space} ${localName} in ${describeNamespace(uri)}`, uri);
    }
    let owner = node;
    let steps = 0;
    while (!owner.isGlobal && owner.parent !== null) {
      owner = owner.parent;
      steps++;
    }
    const isSelf =
      owner.original !== null &&
      spaceOf(owner) === space &&
      owner.get("name") === localName &&
      owner.document.namespace === uri;
    const isBase = node.attributes.has("base") && steps === (owner.name === "simpleType" ? 1 : 2);
    return isSelf && (space !== "type" || isBase) ? (owner.original ?? found) : found;
  }

  /** Throws for a missing component, and says how to supply the document that may have it. */
  private failMissing(node: SchemaNode, fault: string, uri: string): never {
    const { namespaces, unread } = this.loader;
    let cause;
    if (unread.size > 0) cause = mayBeIn([...unread]);
    else if (!namespaces.has(uri) && uri !== XSD) cause = "the import of that namespace names no file";
    else node.fail(fault);
    throw new XmlError("bad-schema", `${fault}; ${cause}`, { ...node.location, remedies: UNREAD_REMEDIES });
  }

  /** The type that a node defines. */
  typeAt(node: SchemaNode): Type {
    return this.once(node, () => this.compileType(this, node));
  }

  /** The type that a node refers to. */
  type(node: SchemaNode, qName: string): Type {
    const [uri, localName] = node.expand(qName);
    return (uri === XSD ? builtInType(localName) : undefined) ?? this.typeAt(this.find("type", node, qName));
  }

  /** The type that an attribute names or a child defines, or undefined if there is neither. */
  typeIn(node: SchemaNode, attribute: string): Type | undefined {
    const [qName, child] = [node.get(attribute), node.child("simpleType", "complexType")];
    if (qName !== undefined && child !== undefined) {
      node.fail(`<${node.name}> may have the attribute ${attribute} or a type inside it, but not both`);
    }
    return qName === undefined ? child && this.typeAt(child) : this.type(node, qName);
  }
}

export const builtInType = (localName: string): Type | undefined =>
  localName === "anyType" ? ANY_TYPE : BUILT_IN.get(localName);

/** The type, which must be a simple one. */
export function asSimple(type: Type, node: SchemaNode): SimpleType {
  return type.kind === "simple"
    ? type
    : node.fail(`${type.name?.localName} is a complex type, but a simple one is needed here`);
}

/** What `final` or `block` lists, or the schema's default for it. */
export function derivationSet(node: SchemaNode, attribute: "final" | "block"): ReadonlySet<string> {
  const value = node.get(attribute) ?? node.document.root.get(`${attribute}Default`) ?? "";
  const words = [...derivationWords(node.name, attribute), "extension"];
  return new Set(value === "#all" ? words : words.filter((word) => value.split(" ").includes(word)));
}

/** The `default` or `fixed` of a declaration. */
export function valueConstraint(node: SchemaNode): ValueConstraint | null {
  const [preset, fixed] = [node.attributes.get("default"), node.attributes.get("fixed")];
  if (preset !== undefined && fixed !== undefined) {
    node.fail(`<${node.name}> may have default or fixed, but not both`);
  }
  const text = preset ?? fixed;
  return text === undefined ? null : { text, isFixed: fixed !== undefined, scope: node };
}

/** Fails unless a default or fixed value suits a type. */
export function checkValueConstraint(
  node: SchemaNode,
  { text, scope }: ValueConstraint,
  type: SimpleType,
): void {
  if (type.role === "ID") node.fail("an ID may not have a default or fixed value");
  const value = type.read(text, scope);
  if (typeof value === "string") {
    node.fail(
      `found the default or fixed value ${quoted(text)}, but its type expects ${type.expected(text, scope)}`,
    );
  }
}

/** Whether `own` keeps the value that `base` has fixed, if any. Without a type, their texts are compared. */
export function keepsFixed(
  own: ValueConstraint | null,
  base: ValueConstraint | null,
  type: SimpleType | null,
): boolean {
  if (base?.isFixed !== true) return true;
  const key = ({ text, scope }: ValueConstraint): string => {
    const value = type?.read(text, scope) ?? "";
    return typeof value === "string" ? text : keyOf(value);
  };
  return own?.isFixed === true && key(own) === key(base);
}
