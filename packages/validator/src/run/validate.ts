import { checkOptions, FUNCTION } from "@xmlpipe/errors";
import type { ParseOptions } from "@xmlpipe/parser";
import type { Receiver, Stage, XmlError } from "@xmlpipe/receiver";
import { warningOfUnknownOptions } from "@xmlpipe/receiver/internal";
import { componentsOf, type Schema } from "../compile/schema";
import { SchemaRun } from "./schema-run";
import { SchemaValidator } from "./validator";

/** How to validate by a schema. */
export interface ValidateOptions {
  /** Gets each fault, and lets the run go on. Default: the first fault fails the run. */
  readonly onError?: (fault: XmlError) => void;
  /** Supplies the schemas that `xsi:schemaLocation` names, for namespaces that the schema lacks. Default: hints are ignored. */
  readonly hints?: ParseOptions["resolveEntity"];
}

const VALIDATE_OPTIONS = { onError: FUNCTION, hints: FUNCTION };

/** Checks each document against a schema. It passes elements and attributes on with their types, and adds the defaults. */
export function validate(schema: Schema, options: ValidateOptions = {}): Stage {
  const components = componentsOf(schema);
  checkOptions(options, VALIDATE_OPTIONS);
  const startRun = (stage: Receiver): SchemaRun =>
    new SchemaRun(stage, components, options.onError ?? undefined, options.hints ?? undefined);
  return warningOfUnknownOptions(
    (next) => new SchemaValidator(next, startRun),
    options,
    VALIDATE_OPTIONS,
    "validate",
  );
}
