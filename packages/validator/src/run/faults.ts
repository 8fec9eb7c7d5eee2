import {
  checkOptions,
  checkValue,
  either,
  heapFullMessage,
  HeapWatch,
  STRING,
  withMethod,
  XmlError,
} from "@xmlpipe/core";
import { parse } from "@xmlpipe/parser";
import { BaseReceiver, type Configuration, type Receiver, SharedNames } from "@xmlpipe/receiver";
import { DOCUMENT, ORIGIN, PARENT, runOf, sendElement, typeFactsOf, type XmlElement } from "@xmlpipe/tree";
import { type Components, componentsOf, type Schema } from "../compile/schema";
import { ElementDeclaration, type Particle, type Type } from "../schema/components";
import { isDerived } from "../schema/derivation";
import type { Name } from "../schema/names";
import { CharacterCheck } from "./character-check";
import { isPlainlyValid, type PlainVisitor } from "./plain-check";
import { checkRoot } from "./root";
import { SchemaRun, type Start } from "./schema-run";
import { SchemaTables } from "./tables";
import { SchemaValidator } from "./validator";

/** A whole document, or an element. */
export type Whole = string | Uint8Array | XmlElement;

/** Options that restrict the root element. */
export interface RootOptions {
  /** The root must have this name, as `name` in any namespace or as `{uri}name`. Default: any that the schema declares. */
  readonly root?: string;
}

const WHOLE = either(
  STRING,
  { name: "bytes", test: (value) => ArrayBuffer.isView(value) },
  withMethod("sendTo", "an XmlElement"),
);

/** A fault, with its stack, takes as much memory as a record of about this length. */
const FAULT_LENGTH = 20;

function declarationIn({ term }: Particle, name: Name): ElementDeclaration | undefined {
  if (term instanceof ElementDeclaration) return term.name === name ? term : term.substitutes.get(name);
  for (const particle of term.kind === "leaf" ? [] : term.particles) {
    const found = declarationIn(particle, name);
    if (found !== undefined) return found;
  }
  return undefined;
}

/**
 * The schema and declaration to validate an element by. If the element has passed through `validate` with this schema,
 * its parent's type gives the declaration.
 */
function startOf(element: XmlElement, given: Components): Omit<Start, "tables"> & { schema: Components } {
  const parent = element[PARENT];
  const [own, around] = [typeFactsOf(element, null), parent === null ? undefined : typeFactsOf(parent, null)];
  const schema = (own ?? around)?.schema as Components | undefined;
  let original = schema;
  while (original !== undefined && original !== given) original = original.earlier;
  if (schema === undefined || original === undefined) return { schema: given };
  const name = schema.names.find(element.uri, element.localName);
  const [type, outer] = [own?.type, around?.type] as (Type | undefined)[];
  const particle = outer?.kind === "complex" ? outer.particle : null;
  let declaration = (particle && declarationIn(particle, name)) ?? schema.elements.get(name);
  // A stage has moved or renamed it, so only its type is known.
  if (type !== undefined && (declaration === undefined || !isDerived(type, declaration.type))) {
    declaration = Object.assign(new ElementDeclaration(name), { type, isNillable: true });
  }
  return { schema, declaration, isPart: parent !== null && parent.name !== DOCUMENT };
}

const namesBySchema = new WeakMap<Components, SharedNames>();
const tablesByPool = new WeakMap<Configuration, SchemaTables>();

function sharedNamesOf(schema: Components): SharedNames {
  let names = namesBySchema.get(schema);
  if (names === undefined) namesBySchema.set(schema, (names = new SharedNames()));
  return names;
}

function tablesFor(schema: Components, configuration: Configuration): SchemaTables {
  let tables = tablesByPool.get(configuration);
  if (tables === undefined) {
    tablesByPool.set(
      configuration,
      (tables = new SchemaTables(schema, configuration.getNamePool(), new Map())),
    );
  }
  return tables;
}

/** Where the parts of a valid input go. */
export interface Sinks {
  /** Tried first, for an element. If it cannot be used to the end, `receiver` gets the input from its start. */
  visitor(start: Start): PlainVisitor | null;
  receiver(start: Start): Receiver;
}

const NO_SINKS: Sinks = { visitor: () => null, receiver: () => new BaseReceiver() };

/** Validates a document or an element. */
export function validateWhole(
  schema: Schema,
  input: Whole,
  options: RootOptions,
  onError?: (fault: XmlError) => void,
  sinks = NO_SINKS,
): void {
  const components = componentsOf(schema);
  checkValue(input, WHOLE, "the input");
  checkOptions(options, { root: STRING });
  const isText = typeof input === "string" || ArrayBuffer.isView(input);
  const { schema: used, ...place } = isText ? { schema: components } : startOf(input, components);
  const sharedNames = sharedNamesOf(used);
  const configuration = sharedNames.configurationFor(isText ? input.length : 0);
  const start = { ...place, tables: tablesFor(used, configuration) };
  if (!isText && typeof options.root !== "string" && isPlainlyValid(input, start, sinks.visitor(start))) {
    return;
  }
  const systemId = isText ? null : (runOf(input[ORIGIN]?.context).systemId ?? null);
  let run: SchemaRun;
  let sink = sinks.receiver(start);
  if (!isText) sink = new CharacterCheck(sink, (locationId, fault) => run.reporter.report(locationId, fault));
  let head: Receiver = new SchemaValidator(sink, (stage) => {
    stage.setSystemId(systemId);
    return (run = new SchemaRun(stage, start, onError, undefined));
  });
  if (typeof options.root === "string") head = checkRoot(options.root, onError)(head);
  try {
    if (isText) parse(input, head, { configuration });
    else sendElement(input, head, configuration);
  } finally {
    sharedNames.trim();
  }
}

/**
 * Returns all validation errors of a document or an element, or an empty array if it is valid. A well-formedness error or
 * `limit-exceeded` ends the list. An element that has passed through `validate` is checked against the declaration that it
 * had there. Any other element is checked as a root.
 *
 * @example
 * ```ts
 * import { readFileSync } from "node:fs";
 * import { loadSchema } from "xmlpipe/node";
 * import { faultsOf } from "xmlpipe/validator";
 *
 * const faults = faultsOf(await loadSchema("invoice.xsd"), readFileSync("invoice.xml"));
 * for (const { line, details } of faults) console.log(line, details?.value);
 * ```
 *
 * ```text
 * 2 2026-02-30
 * 4 3,20
 * ```
 */
export function faultsOf(
  schema: Schema,
  input: string | Uint8Array | XmlElement,
  options: RootOptions = {},
): XmlError[] {
  const faults: XmlError[] = [];
  const heap = new HeapWatch();
  const add = (fault: XmlError): void => {
    if (!heap.isFull(faults.push(fault) * FAULT_LENGTH)) return;
    const remedy = "or take each fault as it comes, with the option onError of validate";
    const { systemId, line, column } = fault;
    throw new XmlError("limit-exceeded", `${heapFullMessage("the list of faults")}; ${remedy}`, {
      systemId,
      line,
      column,
    });
  };
  try {
    validateWhole(schema, input, options, add);
  } catch (error) {
    if (!(error instanceof XmlError) || error.code === "bad-argument" || error.code === "bad-option") {
      throw error;
    }
    faults.push(error);
  }
  return faults;
}
