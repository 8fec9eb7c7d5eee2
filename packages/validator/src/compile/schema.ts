import { checkOptions, checkValue, FUNCTION, RECORD, STRING, wrongValue, XmlError } from "@xmlpipe/core";
import type { ParseOptions } from "@xmlpipe/parser";
import { startRun } from "@xmlpipe/receiver";
import type { Attribute, ElementDeclaration, Type } from "../schema/components";
import type { SchemaNode, SchemaSource } from "../schema/document";
import { Loader } from "../schema/loader";
import { type Name, Names } from "../schema/names";
import type { Resolver } from "../schema/sources";
import { compileAttribute, compileAttributeGroup } from "./attributes";
import { compileComplexType } from "./complex-types";
import { Context } from "./context";
import { compileElement } from "./elements";
import { compileGroup } from "./particles";
import { checkRedefinition } from "./redefinitions";
import { compileSimpleType } from "./simple-types";

/** The global components of a schema. */
export class Components {
  readonly elements = new Map<Name, ElementDeclaration>();
  readonly attributes = new Map<Name, Attribute>();
  readonly types = new Map<Name, Type>();
  readonly names: Names;
  readonly namespaces: ReadonlySet<string>;
  readonly unread: ReadonlySet<string>;
  readonly warnings: XmlError[];
  /** The namespaces of the documents that were given, and the prefix that any document has for each namespace. */
  readonly givenNamespaces: ReadonlySet<string>;
  readonly prefixes: ReadonlyMap<string, string>;

  /** `earlier` is the schema that hints add to. */
  static of(
    sources: readonly SchemaSource[],
    resolver: Resolver | undefined,
    earlier?: Components,
  ): Components {
    const loader = new Loader(resolver, false);
    try {
      return new Components(sources, resolver, loader, earlier);
    } catch (error) {
      if (!(error instanceof XmlError) || !loader.hasChosen) throw error;
      // A given file may be only a part of its namespace, and a second file of one may be unfit or out of reach.
      try {
        const components = new Components(sources, resolver, new Loader(resolver, true), earlier);
        const fault = `only the first import of each namespace was read, since otherwise ${error.fault}`;
        const { systemId, line, column } = error;
        components.warnings.push(new XmlError("unread-schema", fault, { systemId, line, column }));
        return components;
      } catch {
        throw error;
      }
    }
  }

  private constructor(
    readonly sources: readonly SchemaSource[],
    readonly resolver: Resolver | undefined,
    loader: Loader,
    readonly earlier: Components | undefined,
  ) {
    loader.load(sources);
    this.names = new Names(earlier?.names);
    ({
      namespaces: this.namespaces,
      unread: this.unread,
      warnings: this.warnings,
      prefixes: this.prefixes,
    } = loader);
    this.givenNamespaces = new Set(loader.given.map(({ namespace }) => namespace));
    const context = new Context(loader, this.names, (own, node) =>
      node.name === "simpleType" ? compileSimpleType(own, node) : compileComplexType(own, node),
    );
    for (const node of loader.components.nodes.values()) {
      for (let at = node; at.original !== null; at = at.original) checkRedefinition(context, at, at.original);
      this.add(context, node);
    }
    context.finish();
  }

  private add(context: Context, node: SchemaNode): void {
    const name = context.nameOf(node);
    if (node.name === "element") this.elements.set(name, compileElement(context, node));
    else if (node.name === "attribute") this.attributes.set(name, compileAttribute(context, node));
    else if (node.name === "group") compileGroup(context, node.children[0]);
    else if (node.name === "attributeGroup") compileAttributeGroup(context, node);
    else if (node.name !== "notation") this.types.set(name, context.typeAt(node));
    else if (!node.attributes.has("public") && !node.attributes.has("system")) {
      node.fail("<notation> needs the attribute public or system");
    }
  }
}

/** A schema's components. This is a function and not a method, so that it stays out of the public API. */
export function componentsOf(schema: unknown): Components {
  if (schema instanceof Schema) return Schema["unwrap"](schema);
  throw wrongValue(schema, "the schema", "what compileSchema returns");
}

/** A compiled schema, which serves any number of runs. `compileSchema` makes one. */
export class Schema {
  readonly #components: Components;

  private constructor(components: Components) {
    this.#components = components;
  }

  private static wrap(components: Components): Schema {
    return new Schema(components);
  }

  private static unwrap(schema: Schema): Components {
    return schema.#components;
  }
}

/** How to compile a schema. */
export interface SchemaOptions {
  /** Supplies the documents that it includes and imports; null leaves one unread. Without it, none is read. */
  readonly resolveEntity?: ParseOptions["resolveEntity"];
  /** Called for each import or include that was not read. Default: `console.warn` gets the first. */
  readonly onWarning?: (warning: XmlError) => void;
}

/**
 * Compiles XML Schema 1.0 documents, or those inside a WSDL, into one schema. A faulty one is an XmlError with the
 * code `bad-schema`.
 *
 * - An import or include that was not read gives the warning `unread-schema`, because a lax wildcard would then let
 *   anything of that namespace pass.
 * - A namespace that is among the sources is not imported again, unless the schema does not compile without that. The
 *   `xml:` attributes are built in.
 * - A namespace may be imported from several files. A file that declares a name again is taken for a copy, and is
 *   left out; if it also has other names, you get a warning.
 */
export function compileSchema(
  sources: SchemaSource | readonly SchemaSource[],
  options: SchemaOptions = {},
): Schema {
  checkOptions(options, { resolveEntity: FUNCTION, onWarning: FUNCTION });
  const list = [sources].flat();
  for (const source of list) {
    checkValue(
      source,
      {
        name: "{ content, systemId? }",
        test: (value) => RECORD.test(value) && "content" in (value as object),
      },
      "a schema's source",
    );
    checkOptions(source, { systemId: STRING });
  }
  const components = Components.of(list, options.resolveEntity ?? undefined);
  const run = startRun({ onWarning: options.onWarning });
  for (const warning of components.warnings) run.warn(warning);
  return Schema["wrap"](components);
}
