import { checkOptions, FUNCTION, STRING, type XmlError } from "@xmlpipe/core";
import type { ParseOptions } from "@xmlpipe/parser";
import {
  INTERNAL,
  type Receiver,
  type Stage,
  type TypeFacts,
  warningOfUnknownOptions,
} from "@xmlpipe/receiver";
import { componentsOf, type Schema } from "../compile/schema";
import type { RootOptions } from "./faults";
import { checkRoot, placeAt } from "./root";
import { SchemaRun } from "./schema-run";
import { SchemaTables } from "./tables";
import { SchemaValidator } from "./validator";

/** How to validate by a schema. */
export interface ValidateOptions extends RootOptions {
  /** Called with each validation error, and the run continues. Default: the first error is thrown. */
  readonly onError?: (fault: XmlError) => void;
  /**
   * Supplies the schemas that `xsi:schemaLocation` names, for namespaces that the schema lacks. Default: hints are
   * ignored.
   *
   * To validate by the hints alone, pass the schema `compileSchema([])`.
   */
  readonly hints?: ParseOptions["resolveEntity"];
}

const VALIDATE_OPTIONS = { onError: FUNCTION, hints: FUNCTION, root: STRING };

/**
 * Checks each document against a schema. It passes elements and attributes on with their types, and adds the
 * defaults.
 *
 * Values keep their spelling. An anonymous type gets a made-up name that, like its code, means something only within
 * one run. One misplaced child often puts the next ones out of place too, so the two children after it are not
 * reported as misplaced.
 */
export function validate(schema: Schema, options: ValidateOptions = {}): Stage {
  const components = componentsOf(schema);
  checkOptions(options, VALIDATE_OPTIONS);
  const place = placeAt(components, options.root);
  const startRun = (stage: Receiver): SchemaRun => {
    const pipe = stage.getPipelineConfiguration();
    const tables = new SchemaTables(
      components,
      pipe.getNamePool(),
      pipe[INTERNAL].types ?? new Map<number, TypeFacts>(),
    );
    return new SchemaRun(
      stage,
      { ...place, tables },
      options.onError ?? undefined,
      options.hints ?? undefined,
    );
  };
  const rootName = place?.declaration.name ?? options.root ?? null;
  const root = rootName === null ? null : checkRoot(rootName, options.onError ?? undefined);
  const stage: Stage = (next) => new SchemaValidator(next, startRun);
  return warningOfUnknownOptions(
    root === null ? stage : (next) => root(stage(next)),
    options,
    VALIDATE_OPTIONS,
    "validate",
  );
}
