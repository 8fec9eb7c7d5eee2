import { type GatheredAttribute, PendingTag } from "@xmlpipe/buffers";
import { XML_NAMESPACE, XSI } from "@xmlpipe/core";
import { type Receiver, ReceiverOptions, SUPPLIED } from "@xmlpipe/receiver";
import { builtIn } from "../datatypes/built-in";
import type { Scope } from "../datatypes/primitives";
import type { Value } from "../datatypes/simple-type";
import type { Attribute, Type } from "../schema/components";
import type { Name } from "../schema/names";
import type { SchemaRun } from "./schema-run";

const { DEFAULTED_ATTRIBUTE, IS_ID, IS_IDREF } = ReceiverOptions;
const XSI_NAMES = ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"];

/** Whether a name is one of the `xsi:` attributes, which any element may have. */
export const isXsiAttribute = ({ uri, localName }: Name): boolean =>
  uri === XSI && XSI_NAMES.includes(localName);

/** The start tag in progress: gathered, checked against a type, and sent on with types and defaults. */
export class CheckedTag extends PendingTag {
  /** The `xsi:` attributes by local name, if it has any. */
  xsi: Map<string, string> | null = null;
  constructor(
    stage: Receiver,
    private readonly run: SchemaRun,
  ) {
    super(stage, run.pool, run.scope);
  }

  override start(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    super.start(nameCode, typeCode, locationId, properties);
    this.xsi = null;
  }

  override declare(namespaceCode: number, properties: number): void {
    const { pool, scope } = this.run;
    scope.bind(pool.getPrefixFromNamespaceCode(namespaceCode), pool.getURIFromNamespaceCode(namespaceCode));
    super.declare(namespaceCode, properties);
  }

  add(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): GatheredAttribute {
    const attribute = this.attributes.addAttribute(nameCode, typeCode, value, locationId, properties);
    const { uri, localName } = this.run.nameOf(nameCode);
    if (uri === XSI) (this.xsi ??= new Map()).set(localName, attribute.value);
    return attribute;
  }

  /** Checks the attributes against a type, and adds its defaults. */
  check(type: Type): void {
    const { run } = this;
    const { slots: attributes, length: count } = this.attributes;
    const complex = type.kind === "complex" ? type : null;
    let expected = 0;
    let ids = 0;
    for (let i = 0; i < count; i++) {
      const name = run.nameOf(attributes[i].nameCode);
      const use = complex?.attributes.get(name);
      if (use !== undefined && (use.isRequired || use.value !== null)) expected++;
      const rule = use ?? this.undeclared(attributes[i], name, type);
      if (typeof rule === "object") this.checkValue(attributes[i], name, rule, run.scope);
      else if (rule === "skip") run.identity.attribute(name, run.reporter.depth, () => "complex");
      if (use === undefined && typeof rule === "object" && rule?.type.role === "ID") ids++;
    }
    if (complex === null) return;
    if (
      ids > 0 &&
      ids + [...complex.attributes.values()].filter((use) => use.type.role === "ID").length > 1
    ) {
      run.reporter.report(this.locationId, "the element may have only one attribute of the type ID");
    }
    if (expected < complex.expected.length) this.complete(complex.expected);
  }

  /**
   * The declaration for an attribute that the type does not list. Returns null if it needs none, "skip" if it is not
   * checked, and "stray" after reporting an error.
   */
  private undeclared(
    { nameCode, locationId }: GatheredAttribute,
    name: Name,
    type: Type,
  ): Attribute | "stray" | "skip" | null {
    const { reporter, schema } = this.run;
    const wildcard = type.kind === "complex" && type.wildcard?.matches(name) === true ? type.wildcard : null;
    const isXsi = isXsiAttribute(name);
    const declaration =
      isXsi || (wildcard !== null && wildcard.processing !== "skip")
        ? schema.attributes.get(name)
        : undefined;
    if (declaration !== undefined || (wildcard !== null && wildcard.processing !== "strict")) {
      return declaration ?? (wildcard?.processing === "skip" ? "skip" : null);
    }
    const shown = this.run.show(nameCode);
    reporter.report(
      locationId,
      wildcard === null
        ? `the attribute ${shown} is not allowed here`
        : `the schema does not declare the attribute ${shown}`,
    );
    return "stray";
  }

  private checkValue(attribute: GatheredAttribute, name: Name, rule: Attribute | null, scope: Scope): void {
    const { run } = this;
    const { identity } = run;
    const { value: text } = attribute;
    const type = rule?.type ?? builtIn("anySimpleType");
    const constraint = rule?.value ?? null;
    let value: Value | null | undefined;
    if (!type.takesAnyText || constraint?.isFixed === true) {
      value = run.check(text, type, constraint, attribute.locationId, attribute.nameCode, scope);
    }
    if (rule !== null && value !== null) attribute.typeCode = run.tables.typeCodes.of(type);
    const role = value ? (value.type.item ?? value.type).role : null;
    if (role !== null) attribute.properties |= role === "ID" ? IS_ID : role === "IDREF" ? IS_IDREF : 0;
    if (!identity.wantsAttributes(run.reporter.depth)) return;
    identity.attribute(name, run.reporter.depth, () =>
      value === null ? "faulty" : { value: value ?? (type.read(text, scope) as Value), text },
    );
  }

  private complete(expected: readonly Attribute[]): void {
    const { locationId, run } = this;
    const { slots: attributes, length: count } = this.attributes;
    for (const use of expected) {
      const { name, value } = use;
      let i = 0;
      while (i < count && run.nameOf(attributes[i].nameCode) !== name) i++;
      if (i < count) continue;
      if (!use.isRequired && value !== null) {
        const nameCode = run.pool.allocate(this.prefixFor(name.uri), name.uri, name.localName);
        this.checkValue(
          this.add(nameCode, -1, value.text, locationId, DEFAULTED_ATTRIBUTE | SUPPLIED),
          name,
          use,
          value.scope,
        );
        continue;
      }
      const fault = `the attribute ${name.localName} is required, but missing`;
      run.reporter.report(locationId, fault, { expected: [`@${name.localName}`] });
      run.identity.attribute(name, run.reporter.depth, () => "faulty");
    }
  }

  /** A prefix for a default in a namespace. It declares one if none is in scope. */
  private prefixFor(uri: string): string {
    const { pool, scope } = this.run;
    if (uri === "" || uri === XML_NAMESPACE) return uri && "xml";
    const known = scope.prefixOf(uri);
    if (known !== undefined) return known;
    let number = 1;
    while (scope.isBound(`ns${number}`)) number++;
    this.declare(pool.allocateNamespaceCode(`ns${number}`, uri), 0);
    return `ns${number}`;
  }
}
