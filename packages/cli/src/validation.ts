import { existsSync, readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { BaseReceiver, chain, type Receiver, XmlError } from "@xmlpipe/pipeline";
import { aboutFile } from "./failures";
import type { CommonFlags } from "./flags";
import { catalogFor, type Input, type Resolver } from "./input";
import type * as Validator from "@xmlpipe/validator";
import { ValidatorChoice } from "./validator-choice";

/** The flags of `check`. */
export interface CheckFlags extends CommonFlags {
  readonly schema?: string[];
  readonly validate?: boolean;
}

/** The receiver that validates one input. */
export type Validation = (input: Input, onError: (fault: XmlError) => void) => Receiver;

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
  if (flags.validate !== true) return (_, onError) => validate(schema, { onError })(new BaseReceiver());
  return ({ options }, onError) => {
    const bySchema = validate(schema, { onError, hints: leniently(options.resolveEntity) });
    // A schema that was named applies beside a DTD too.
    const withDtd = [validateDtd({ onError }), ...(sources.length > 0 ? [bySchema] : [])];
    return new ValidatorChoice(chain(withDtd, new BaseReceiver()), bySchema(new BaseReceiver()));
  };
}
