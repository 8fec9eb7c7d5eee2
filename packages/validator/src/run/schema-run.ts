import { NamespaceScope, resolveSystemId, shorten } from "@xmlpipe/lexical";
import type { NamePool, Receiver, XmlError } from "@xmlpipe/receiver";
import { IdTable, quoted, Reporter } from "@xmlpipe/grammar";
import { Components } from "../compile/schema";
import type { Scope } from "../datatypes/primitives";
import { keyOf, normalize, type SimpleType, type Value } from "../datatypes/simple-type";
import type { ValueConstraint } from "../schema/components";
import { fetchSource, type Resolver } from "../schema/loader";
import type { Name } from "../schema/names";
import { IdentityChecker } from "./identity";
import { TypeCodes } from "./type-codes";

/** What the parts of the validator share during one run. */
export class SchemaRun {
  readonly pool: NamePool;
  readonly scope = new NamespaceScope();
  readonly reporter: Reporter;
  readonly ids: IdTable;
  readonly identity: IdentityChecker;
  readonly typeCodes: TypeCodes;
  readonly unparsedEntities = new Set<string>();
  /** The addresses in hints that have been tried, and whether each was read. */
  readonly hinted = new Map<string, boolean>();
  /** By name code. */
  private names: (Name | undefined)[] = [];

  constructor(
    private readonly stage: Receiver,
    public schema: Components,
    onError: ((fault: XmlError) => void) | undefined,
    private readonly hints: Resolver | undefined,
  ) {
    const pipe = stage.getPipelineConfiguration();
    this.pool = pipe.getNamePool();
    this.reporter = new Reporter(stage, onError);
    this.ids = new IdTable(this.reporter);
    this.identity = new IdentityChecker(this.reporter);
    this.typeCodes = new TypeCodes(pipe, (uri, localName) => this.schema.names.find(uri, localName));
  }

  nameOf(nameCode: number): Name {
    return (this.names[nameCode] ??= this.schema.names.find(
      this.pool.getURI(nameCode),
      this.pool.getLocalName(nameCode),
    ));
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
      const source = fetchSource(this.hints, systemId);
      hinted.set(systemId, source !== null);
      return source ?? [];
    });
    if (sources.length === 0) return;
    const resolver: Resolver = (request) => schema.resolver?.(request) ?? this.hints?.(request) ?? null;
    this.schema = new Components([...schema.sources, ...sources], resolver, schema.names);
    this.names = [];
  }

  /**
   * Checks the text of the current element, or of the attribute with a name code. Returns its value, or null after a fault.
   * `scope` is that of the schema for a default.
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
    let fault = typeof value === "string" ? `expected ${value}` : null;
    if (typeof value !== "string" && constraint?.isFixed === true) {
      const fixed = type.read(constraint.text, constraint.scope);
      if (typeof fixed === "string" || keyOf(fixed) !== keyOf(value)) {
        fault = `the value is fixed as ${quoted(constraint.text)}`;
      }
    }
    if (typeof value === "string" || fault !== null) {
      this.reporter.report(
        locationId,
        `found ${quoted(normalize(text, type.whitespace))}, but ${fault}`,
        this.reporter.place + this.suffix(attribute),
      );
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
    else if (role === "IDREF") this.ids.refer(name, locationId, suffix);
    else if (role === "ENTITY" && !this.unparsedEntities.has(name)) {
      this.reporter.report(
        locationId,
        `the DTD declares no unparsed entity ${quoted(name)}`,
        this.reporter.place + suffix,
      );
    }
  }
}
