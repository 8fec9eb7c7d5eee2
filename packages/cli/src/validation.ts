import { XmlError } from "@xmlpipe/core";
import { loadSchema } from "@xmlpipe/node";
import { BaseReceiver, chain, type Receiver } from "@xmlpipe/receiver";
import { checkRoot, type Schema, validate, validateDtd } from "@xmlpipe/validator";
import { toFileError } from "./failures";
import type { CommonFlags } from "./flags";
import type { Input, Resolver } from "./input";
import type { Session } from "./session";
import { ValidatorChoice } from "./validator-choice";

/** The flags of `check`. */
export interface CheckFlags extends CommonFlags {
  readonly schema?: string[];
  readonly validate?: boolean;
  readonly root?: string;
}

/** Creates the receiver that validates one input. */
export type Validation = (input: Input, onError: (fault: XmlError) => void) => Receiver;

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
  const { root } = flags;
  // Throws a usage error for an invalid name now, before any document is read.
  if (flags.validate !== true) validate(schema, { root });
  else if (root !== undefined) checkRoot(root, undefined);
  return ({ options }, onError) => {
    if (flags.validate !== true) return validate(schema, { onError, root })(new BaseReceiver());
    const bySchema = validate(schema, { onError, hints: ignoringRefusals(options.resolveEntity) });
    // A schema from `--schema` applies even if the document has a DTD.
    const withDtd = [validateDtd({ onError }), ...(sources.length > 0 ? [bySchema] : [])];
    const choice = new ValidatorChoice(chain(withDtd, new BaseReceiver()), bySchema(new BaseReceiver()));
    return root === undefined ? choice : checkRoot(root, onError)(choice);
  };
}
