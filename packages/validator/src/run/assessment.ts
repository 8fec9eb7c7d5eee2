// Decides what an element is checked against: its declaration, and then its type.
import { saysNil, splitName } from "@xmlpipe/core";
import { builtInType } from "../compile/context";
import type { Components } from "../compile/schema";
import { builtIn, XSD } from "../datatypes/built-in";
import { normalize } from "../datatypes/simple-type";
import { listOf, mayBeIn, quoted } from "../report/wording";
import { ANY_TYPE, ElementDeclaration, type Type, typeLabel } from "../schema/components";
import { isDerived } from "../schema/derivation";
import { describeNamespace } from "../schema/loader";
import type { Name } from "../schema/names";
import type { CheckedTag } from "./checked-tag";
import { Content, type Frame } from "./frame";
import type { SchemaRun } from "./schema-run";

/** The declaration for a tag in `parent`, which is null for the root. Null means none, and "skip" that nothing is checked. */
export function declarationFor(
  run: SchemaRun,
  tag: CheckedTag,
  name: Name,
  parent: Frame | null,
): ElementDeclaration | "skip" | null {
  const { reporter, schema } = run;
  if (parent === null) return run.start.declaration ?? globalDeclaration(run, tag, name);
  const { content, cursor } = parent;
  const reportsAll = run.start.reportsAll === true;
  parent.hasChildren = true;
  // Stray text is reported once for each element, or with `reportsAll` once between each two children.
  if (reportsAll && content !== Content.Simple) parent.hasFault = false;
  if (content === Content.Skipped) return "skip";
  if (content === Content.Lax) return schema.elements.get(name) ?? null;
  if (content !== Content.Elements && content !== Content.Mixed) {
    const why =
      content === Content.Simple
        ? "may hold only text"
        : content === Content.Nil
          ? "is nil"
          : "must be empty";
    if (!parent.hasFault) {
      reporter.report(tag.locationId, `found <${run.show(tag.nameCode)}>, but the element ${why}`);
    }
    parent.hasFault ||= !reportsAll;
    return "skip";
  }
  const leaf =
    cursor.accept(name) ??
    cursor.skip(name, run.show(tag.nameCode), ({ fault, expected }) =>
      reporter.report(tag.locationId, fault + namespaceHint(run, tag, expected), { expected }),
    );
  if (leaf instanceof ElementDeclaration) {
    return leaf.name === name ? leaf : (leaf.substitutes.get(name) ?? leaf);
  }
  if (leaf === null || leaf.processing === "skip") return "skip";
  return leaf.processing === "lax" ? (schema.elements.get(name) ?? null) : globalDeclaration(run, tag, name);
}

/**
 * A hint for an element with the right name in the wrong namespace. Without it, the message would read "found <a>, but
 * expected <a>".
 */
function namespaceHint({ pool }: SchemaRun, { nameCode }: CheckedTag, expected: readonly string[]): string {
  const { uri, localName } = pool.getName(nameCode);
  return expected.includes(localName) ? `; it is in ${describeNamespace(uri)}, which is the wrong one` : "";
}

function globalDeclaration(run: SchemaRun, tag: CheckedTag, name: Name): ElementDeclaration | "skip" | null {
  const { hinted, schema } = run;
  const declaration = schema.elements.get(name);
  if (declaration !== undefined || tag.xsi?.has("type") === true) return declaration ?? null;
  const { uri, localName } = run.pool.getName(tag.nameCode);
  const namesake = [...schema.elements.keys()].find((other) => other.localName === localName);
  const unread = [...schema.unread, ...[...hinted.keys()].filter((address) => hinted.get(address) === false)];
  let hint = "";
  if (namesake !== undefined) hint = `, only in ${describeNamespace(namesake.uri)}`;
  else if (unread.length > 0) hint = `; ${mayBeIn(unread)}`;
  else if (schema.sources.length === 0) {
    hint = "; no schema was given, and none was found by xsi:schemaLocation";
  } else if (!schema.namespaces.has(uri)) {
    hint = `; the schema is for ${listOf(schema.givenNamespaces, describeNamespace)}`;
  }
  run.reporter.report(
    tag.locationId,
    `the schema does not declare <${run.show(tag.nameCode)}> ${uri === "" ? "without a namespace" : `in ${describeNamespace(uri)}`}${hint}`,
  );
  return "skip";
}

/** The type for the current element, or null after a fault that leaves it without one. */
export function typeFor(
  run: SchemaRun,
  tag: CheckedTag,
  declaration: ElementDeclaration | null,
): Type | null {
  const declared = declaration?.type ?? ANY_TYPE;
  const qName = tag.xsi?.get("type");
  const type = qName === undefined ? declared : namedType(run, normalize(qName, "collapse"), declaration);
  let fault = typeof type === "string" ? type : null;
  if (declaration?.isAbstract === true) fault = "the element is abstract; use one of its substitutes";
  else if (typeof type !== "string" && type.kind === "complex" && type.isAbstract) {
    fault = `${typeLabel(type)} is abstract; name a type that is derived from it with xsi:type`;
  }
  if (fault === null) return type as Type;
  run.reporter.report(tag.locationId, fault);
  return null;
}

/** The built-in or global type with a name. */
export const globalType = (schema: Components, uri: string, localName: string): Type | undefined =>
  (uri === XSD ? builtInType(localName) : undefined) ?? schema.types.get(schema.names.find(uri, localName));

function namedType(
  { schema, scope }: SchemaRun,
  qName: string,
  declaration: ElementDeclaration | null,
): Type | string {
  const [prefix, localName] = splitName(qName);
  const uri = scope.resolve(prefix);
  const isName = typeof builtIn("QName").read(qName, scope) !== "string";
  const type = isName ? globalType(schema, uri, localName) : undefined;
  if (type === undefined) return `xsi:type is ${quoted(qName)}, which names no type of the schema`;
  if (declaration === null) return type;
  const base = declaration.type;
  if (
    isDerived(type, base, new Set([...declaration.block, ...(base.kind === "complex" ? base.block : [])]))
  ) {
    return type;
  }
  return `xsi:type is ${quoted(qName)}, which is not derived from ${typeLabel(base)}${isDerived(type, base) ? " in a way that the schema allows here" : ""}`;
}

/** Whether the current element is nil. */
export function isNil(
  { reporter }: SchemaRun,
  { xsi, locationId }: CheckedTag,
  declaration: ElementDeclaration | null,
): boolean {
  const value = xsi?.get("nil");
  if (value === undefined || declaration === null) return false;
  const nil = saysNil(value);
  if (!declaration.isNillable) reporter.report(locationId, "the element has xsi:nil, but is not nillable");
  else if (nil && declaration.value?.isFixed === true) {
    reporter.report(locationId, "the element has a fixed value, and so cannot be nil");
  }
  return nil;
}

/** The namespaces and addresses that a tag's hints give. */
export function hintsOf(xsi: ReadonlyMap<string, string>): [namespace: string, address: string][] {
  const words = normalize(xsi.get("schemaLocation") ?? "", "collapse").split(" ");
  const pairs = words.flatMap((address, i): [string, string][] =>
    i % 2 === 1 ? [[words[i - 1], address]] : [],
  );
  const plain = xsi.get("noNamespaceSchemaLocation");
  return plain === undefined ? pairs : [...pairs, ["", normalize(plain, "collapse")]];
}
