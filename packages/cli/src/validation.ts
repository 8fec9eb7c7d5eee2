import { existsSync, readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type DocumentType, ProxyReceiver, type Stage, XmlError } from "@xmlpipe/pipeline";
import { aboutFile } from "./failures";
import type { CommonFlags } from "./flags";
import { catalogFor, type Input, type Resolver } from "./input";
import type * as Validator from "@xmlpipe/validator";

/** The flags of `check`. */
export interface CheckFlags extends CommonFlags {
  readonly schema?: string[];
  readonly validate?: boolean;
}

/** The stages that validate one input. */
export type Validation = (input: Input, onError: (fault: XmlError) => void) => Stage[];

/** A schema that the user has named is trusted with any local file. */
const localFile: Resolver = ({ systemId }) => {
  const path = systemId.startsWith("file:///") ? fileURLToPath(systemId) : systemId;
  return existsSync(path) && statSync(path).isFile() ? readFileSync(path) : null;
};

/** A hint is only a hint: one that may not be read is named if the schema then lacks something. */
const leniently =
  (resolver: Resolver | undefined): Resolver =>
  (request) => {
    try {
      return resolver?.(request) ?? null;
    } catch (error) {
      if (error instanceof XmlError && error.code === "entity-refused") return null;
      throw error;
    }
  };

class DoctypeWatcher extends ProxyReceiver {
  /** Whether the document has a DTD to be validated by, and not only one for its entities. */
  hasDtd = false;
  /** The parser tells of some faults while it is still reading the DTD. */
  isInProlog = true;

  override startDocument(properties: number): void {
    [this.hasDtd, this.isInProlog] = [false, true];
    super.startDocument(properties);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.isInProlog = false;
    super.startElement(nameCode, typeCode, locationId, properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.hasDtd =
      doctype.systemId !== null ||
      doctype.declarations.some(({ kind }) => kind === "element" || kind === "skipped-entity");
    super.documentType(doctype, locationId);
  }
}

/** Compiles the schemas that the flags name. The validator is loaded only here, so that other runs start sooner. */
export async function validationFor(flags: CheckFlags): Promise<Validation> {
  const { compileSchema, validate, validateDtd }: typeof Validator = await import("@xmlpipe/validator");
  const catalog = catalogFor(flags);
  const sources = (flags.schema ?? []).map((systemId) => {
    try {
      return { content: readFileSync(systemId), systemId };
    } catch (error) {
      throw aboutFile(error, "read", systemId);
    }
  });
  const schema = compileSchema(sources, {
    resolveEntity: (request) => catalog?.(request) ?? localFile(request),
  });
  if (flags.validate !== true) return (_, onError) => [validate(schema, { onError })];
  return ({ options }, onError) => {
    let watcher: DoctypeWatcher;
    const usesSchema = (): boolean => sources.length > 0 || !watcher.hasDtd;
    const hints = leniently(options.resolveEntity);
    // Both validators run, and the faults of the one that does not apply are dropped.
    const when =
      (applies: () => boolean) =>
      (fault: XmlError): void => {
        if (applies()) onError(fault);
      };
    return [
      (next) => (watcher = new DoctypeWatcher(next)),
      validateDtd({ onError: when(() => watcher.hasDtd || watcher.isInProlog) }),
      validate(schema, {
        onError: when(usesSchema),
        hints: (request) => (usesSchema() ? hints(request) : null),
      }),
    ];
  };
}
