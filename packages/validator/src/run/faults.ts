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
import { ORIGIN, runOf, sendElement, type XmlElement } from "@xmlpipe/tree";
import { type Components, componentsOf, type Schema } from "../compile/schema";
import { CharacterCheck } from "./character-check";
import { placeOf } from "./element-place";
import { isPlainlyValid, type PlainVisitor } from "./plain-check";
import { checkRoot, placeAt } from "./root";
import { SchemaRun, type Start } from "./schema-run";
import { SchemaTables } from "./tables";
import { SchemaValidator } from "./validator";

/** A whole document, or an element. */
export type Whole = string | Uint8Array | XmlElement;

/** Options that restrict the root element. */
export interface RootOptions {
  /**
   * The name that the root must have, as `name` in any namespace or as `{uri}name`. If the input is an inner element
   * on its own, give its path from a global element, such as `invoice/line`. Default: any global element.
   */
  readonly root?: string;
}

const WHOLE = either(
  STRING,
  { name: "bytes", test: (value) => ArrayBuffer.isView(value) },
  withMethod("sendTo", "an XmlElement"),
);

/** A fault, with its stack, takes as much memory as a record of about this length. */
const FAULT_LENGTH = 20;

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
  /** `report` adds a fault for the current element. */
  receiver(start: Start, report: (locationId: number, fault: string) => void): Receiver;
}

const NO_SINKS: Sinks = { visitor: () => null, receiver: () => new BaseReceiver() };

/** How `validateWhole` reports faults, and where it sends the input. */
interface WholeSettings extends Pick<Start, "reportsAll" | "showsPositions"> {
  readonly onError: ((fault: XmlError) => void) | undefined;
  readonly sinks?: Sinks;
}

/** Validates a document or an element. */
export function validateWhole(
  schema: Schema,
  input: Whole,
  options: RootOptions,
  { onError, sinks = NO_SINKS, ...reporting }: WholeSettings,
): void {
  const components = componentsOf(schema);
  checkValue(input, WHOLE, "the input");
  checkOptions(options, { root: STRING });
  const isText = typeof input === "string" || ArrayBuffer.isView(input);
  const byPath = placeAt(components, options.root);
  const { schema: used, ...place } =
    isText || byPath !== null ? { schema: components, ...byPath } : placeOf(input, components);
  const root = byPath?.declaration.name ?? options.root ?? null;
  const sharedNames = sharedNamesOf(used);
  const configuration = sharedNames.configurationFor(isText ? input.length : 0);
  const start = { ...place, ...reporting, tables: tablesFor(used, configuration) };
  // A name in `root` needs `checkRoot`. A path does not, since the plain check compares the name with the declaration.
  if (!isText && typeof root !== "string" && isPlainlyValid(input, start, sinks.visitor(start))) return;
  const systemId = isText ? null : (runOf(input[ORIGIN]?.context).systemId ?? null);
  let run: SchemaRun;
  const report = (locationId: number, fault: string): void => run.reporter.report(locationId, fault);
  let sink = sinks.receiver(start, report);
  if (!isText) sink = new CharacterCheck(sink, report);
  let head: Receiver = new SchemaValidator(sink, (stage) => {
    stage.setSystemId(systemId);
    return (run = new SchemaRun(stage, start, onError, undefined));
  });
  if (root !== null) head = checkRoot(root, onError)(head);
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
 * had there. The declaration of any other element is found by the names of its ancestors.
 *
 * An element that its parent's type does not declare, as in a SOAP body, is checked as a root. References to IDs are checked
 * only for a root.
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
    const remedy = "or handle each fault at once, with the option onError of validate";
    const { systemId, line, column } = fault;
    throw new XmlError("limit-exceeded", `${heapFullMessage("the list of faults")}; ${remedy}`, {
      systemId,
      line,
      column,
    });
  };
  try {
    validateWhole(schema, input, options, { onError: add });
  } catch (error) {
    if (!(error instanceof XmlError) || error.code === "bad-argument" || error.code === "bad-option") {
      throw error;
    }
    faults.push(error);
  }
  return faults;
}
