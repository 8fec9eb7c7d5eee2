import { XmlError } from "@xmlpipe/core";
import { loadSchema } from "@xmlpipe/node";
import type { ParseOptions } from "@xmlpipe/parser";
import { BaseReceiver, chain, type Receiver } from "@xmlpipe/receiver";
import { checkRoot, type Schema, validate, validateDtd } from "@xmlpipe/validator";
import { toFileError } from "./failures";
import type { CommonFlags } from "./flags";
import { ignoreOwnClaims, usingDtd } from "./given-dtd";
import type { Resolver } from "./input";
import type { Session } from "./session";
import { ValidatorChoice } from "./validator-choice";

/** The flags of `check`. */
export interface CheckFlags extends CommonFlags {
  readonly schema?: string[];
  readonly dtd?: string;
  readonly validate?: boolean;
  readonly root?: string;
}

/** Returns the receiver that validates one input, and the options to parse the input with. */
export type Validation = (
  options: ParseOptions,
  onError: (fault: XmlError) => void,
) => [Receiver, ParseOptions];

/**
 * Makes a resolver return null for a schema that it may not read. `xsi:schemaLocation` is only a hint, so the unread
 * address is reported only if a declaration is then missing.
 */
const ignoringRefusals =
  (resolver: Resolver | undefined): Resolver =>
  (request) => {
    try {
      return resolver?.(request) ?? null;
    } catch (error) {
      if (error instanceof XmlError && error.code === "entity-refused") return null;
      throw error;
    }
  };

/** Loads and compiles schema files, with the catalog of `--catalog`. */
export async function schemaFor(
  files: string[],
  { catalog }: Pick<CommonFlags, "catalog">,
  session: Session,
): Promise<Schema> {
  try {
    return await loadSchema(files, { catalog, onWarning: session.warnings.add });
  } catch (error) {
    throw toFileError(error, "read", (error as NodeJS.ErrnoException).path ?? files.join(", "));
  }
}

/** Compiles the schemas that the flags name. */
export async function validationFor(flags: CheckFlags, session: Session): Promise<Validation> {
  const sources = flags.schema ?? [];
  const schema = await schemaFor(sources, flags, session);
  const { dtd, root } = flags;
  const isBySchemaAlone = flags.validate !== true && dtd === undefined;
  // Throws a usage error for an invalid name now, before any document is read.
  if (isBySchemaAlone) validate(schema, { root });
  else if (root !== undefined) checkRoot(root, undefined);
  const withGivenDtd = dtd === undefined ? null : usingDtd(dtd, flags);
  return (options, onError) => {
    if (isBySchemaAlone) return [validate(schema, { onError, root })(new BaseReceiver()), options];
    const hints = flags.validate === true ? ignoringRefusals(options.resolveEntity) : undefined;
    const bySchema = validate(schema, { onError, hints });
    // A schema from `--schema` applies even if the document has a DTD.
    const byDtd = chain(
      [validateDtd({ onError }), ...(sources.length > 0 ? [bySchema] : [])],
      new BaseReceiver(),
    );
    const validator =
      withGivenDtd === null
        ? new ValidatorChoice(byDtd, bySchema(new BaseReceiver()))
        : ignoreOwnClaims(byDtd);
    return [
      root === undefined ? validator : checkRoot(root, onError)(validator),
      withGivenDtd?.(options) ?? options,
    ];
  };
}
