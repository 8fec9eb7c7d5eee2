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

/** The receiver that validates one input. */
export type Validation = (input: Input, onError: (fault: XmlError) => void) => Receiver;

/** A hint is only a hint: one that may not be read is named if the schema then lacks something. */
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

/** The schema of some files, and of the flag `--catalog`. */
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
  // A name that is none is bad usage, before any file is read.
  if (root !== undefined) checkRoot(root, undefined);
  return ({ options }, onError) => {
    if (flags.validate !== true) return validate(schema, { onError, root })(new BaseReceiver());
    const bySchema = validate(schema, { onError, hints: ignoringRefusals(options.resolveEntity) });
    // A schema that was named applies beside a DTD too.
    const withDtd = [validateDtd({ onError }), ...(sources.length > 0 ? [bySchema] : [])];
    const choice = new ValidatorChoice(chain(withDtd, new BaseReceiver()), bySchema(new BaseReceiver()));
    return root === undefined ? choice : checkRoot(root, onError)(choice);
  };
}
