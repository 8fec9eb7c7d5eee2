import { NamespaceScope, resolveSystemId, shorten, type XmlError } from "@xmlpipe/core";
import { INTERNAL, type NamePool, type Receiver } from "@xmlpipe/receiver";
import { mayRepeat } from "../compile/ranges";
import { Components } from "../compile/schema";
import type { Scope } from "../datatypes/primitives";
import { keyOf, normalize, type SimpleType, type Value } from "../datatypes/simple-type";
import { IdTable } from "../dtd/ids";
import { Reporter } from "../report/reporter";
import { quoted } from "../report/wording";
import type { ElementDeclaration, Type, ValueConstraint } from "../schema/components";
import type { Name } from "../schema/names";
import { fetchSource, type Resolver } from "../schema/sources";
import { IdentityChecker } from "./identity";
import type { SchemaTables } from "./tables";

function isFixedAs({ text, scope }: ValueConstraint, value: Value, type: SimpleType): boolean {
  const fixed = type.read(text, scope);
  return typeof fixed !== "string" && keyOf(fixed) === keyOf(value);
}

/** What is known of the first element from its place in a document. Without this, it is looked up as a root. */
export interface Place {
  readonly declaration?: ElementDeclaration;
  /** Whether the element is only a part of its document, so that its references may lead out of it. */
  readonly isPart?: boolean;
}

/** What a run starts from. */
export interface Start extends Place {
  readonly tables: SchemaTables;
  /** Whether to report even the faults that may only be a consequence of the one before. */
  readonly reportsAll?: boolean;
  /** Whether a message has positions, as in `line[3]`. */
  readonly showsPositions?: boolean;
}

/** What the parts of the validator share during one run. */
export class SchemaRun {
  readonly tables: SchemaTables;
  readonly pool: NamePool;
  readonly scope = new NamespaceScope();
  readonly reporter: Reporter;
  readonly ids: IdTable;
  readonly identity: IdentityChecker;
  readonly unparsedEntities = new Set<string>();
  /** The addresses in hints that have been tried, and whether each was read. */
  readonly hinted = new Map<string, boolean>();
  /** The types of the open elements, by depth. */
  readonly types: (Type | null)[] = [null];

  constructor(
    private readonly stage: Receiver,
    readonly start: Start,
    onError: ((fault: XmlError) => void) | undefined,
    private readonly hints: Resolver | undefined,
  ) {
    const pipe = stage.getPipelineConfiguration();
    this.tables = start.tables;
    pipe[INTERNAL].types = this.tables.facts;
    this.pool = pipe.getNamePool();
    this.reporter = new Reporter(stage, onError, (depth, nameCode) =>
      mayRepeat(this.types[depth - 1], this.nameOf(nameCode)),
    );
    this.reporter.showsPositions = start.showsPositions === true;
    this.ids = new IdTable(this.reporter);
    this.identity = new IdentityChecker(this.reporter);
  }

  get schema(): Components {
    return this.tables.schema;
  }

  nameOf(nameCode: number): Name {
    return this.tables.nameOf(nameCode);
  }

  /** A name as a message shows it. */
  show(nameCode: number): string {
    return shorten(this.pool.getDisplayName(nameCode));
  }

  /** Adds the schemas that hints give for namespaces that the schema lacks. */
  follow(hints: readonly (readonly [namespace: string, address: string])[]): void {
    const { hinted, schema } = this;
    if (this.hints === undefined) return;
    const sources = hints.flatMap(([namespace, address]) => {
      const systemId = resolveSystemId(address, this.stage.getSystemId());
      if (schema.namespaces.has(namespace) || hinted.has(systemId)) return [];
      const source = fetchSource(this.hints, systemId, { base: null, namespaces: [namespace] });
      hinted.set(systemId, source !== null);
      return source ?? [];
    });
    if (sources.length === 0) return;
    const resolver: Resolver = (request) => schema.resolver?.(request) ?? this.hints?.(request) ?? null;
    this.tables.extend(Components.of([...schema.sources, ...sources], resolver, schema));
    for (const warning of this.schema.warnings) {
      const isNew = !schema.warnings.some(({ fault }) => fault === warning.fault);
      if (isNew) this.stage.getPipelineConfiguration().warn(warning);
    }
  }

  /**
   * Checks the text of an attribute, given by its name code, or of the current element if `attribute` is -1. Returns
   * the value, or null after an error. For a default value, `scope` has the schema's prefixes.
   */
  check(
    text: string,
    type: SimpleType,
    constraint: ValueConstraint | null,
    locationId: number,
    attribute: number,
    scope: Scope = this.scope,
  ): Value | null {
    const value = type.read(text, scope);
    const isOther =
      typeof value !== "string" && constraint?.isFixed === true && !isFixedAs(constraint, value, type);
    if (typeof value === "string" || isOther) {
      const found = normalize(text, type.whitespace);
      const fault = isOther
        ? `the value is fixed as ${quoted(constraint.text)}`
        : `expected ${type.expected(text, scope)}`;
      const path = this.reporter.currentPath + this.suffix(attribute);
      const facet = typeof value === "string" && value !== "" ? { facet: value } : {};
      this.reporter.report(locationId, `found ${quoted(found)}, but ${fault}`, {
        path,
        value: found,
        ...facet,
      });
      return null;
    }
    if (value.type.item !== null) {
      for (const item of value.data as Value[]) this.noteRole(item, locationId, attribute);
    } else this.noteRole(value, locationId, attribute);
    return value;
  }

  private suffix(attribute: number): string {
    return attribute < 0 ? "" : `/@${this.show(attribute)}`;
  }

  private noteRole({ type: { role }, data }: Value, locationId: number, attribute: number): void {
    if (role === null) return;
    const [name, suffix] = [data as string, this.suffix(attribute)];
    if (role === "ID") this.ids.add(name, locationId, suffix);
    // The target of an IDREF or ENTITY may be outside an element that is validated apart from its document.
    else if (role === "IDREF" && this.start.isPart !== true) this.ids.refer(name, locationId, suffix);
    else if (role === "ENTITY" && this.start.declaration === undefined && !this.unparsedEntities.has(name)) {
      this.reporter.report(locationId, `the DTD declares no unparsed entity ${quoted(name)}`, {
        path: this.reporter.currentPath + suffix,
        value: name,
      });
    }
  }
}
