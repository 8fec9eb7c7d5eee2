import type { Command } from "commander";
import { printable, type XmlError } from "@xmlpipe/core";
import { parseStream } from "@xmlpipe/parser";
import { BaseReceiver, SKIP, type Skipper, WANTS } from "@xmlpipe/receiver";
import { UsageError } from "../failures";
import { addParseFlags, collectValues } from "../flags";
import type { Input } from "../input";
import { filesArgument } from "../patterns";
import type { Session } from "../session";
import type { CheckFlags, Validation } from "../validation";

const EXAMPLES = [
  "check *.xml",
  "check --recover export.xml",
  "check --schema invoice.xsd invoice.xml",
  "check --dtd article.dtd articles/*.xml",
  "check --validate --catalog /etc/xml/catalog book.xml",
];

/** Wants no events, so that the scanner only checks the input. */
class Discarder extends BaseReceiver implements Skipper {
  [WANTS](): boolean {
    return false;
  }

  [SKIP](): void {}
}

/**
 * Parses an input, prints each validation error and warning, and returns how many count as faults. A fatal error is
 * thrown.
 */
async function countFaults(
  session: Session,
  input: Input,
  flags: CheckFlags,
  validation: Validation | null,
): Promise<number> {
  let faults = 0;
  const onError = (fault: XmlError): void => {
    faults++;
    session.report(fault);
  };
  const onWarning = (warning: XmlError): void => {
    // Every warning is a repair, and so a fault, except an unread schema or an entity that the user chose to skip.
    const isSkipped = warning.code === "unread-entity" && flags.skipEntities === true;
    if (!isSkipped && warning.code !== "unread-schema") faults++;
    session.warn(warning);
  };
  const [receiver, options] = validation?.(input.options, onError) ?? [new Discarder(), input.options];
  await parseStream(input.source, receiver, { ...options, onWarning });
  return faults;
}

export function addCheck(program: Command, session: Session): void {
  const command = program
    .command("check")
    .description("say whether each file is well-formed, or valid")
    .addArgument(filesArgument())
    .option(
      "--schema <file>",
      "validate by this XML Schema, or those in this WSDL; may be repeated",
      collectValues,
    )
    .option("--dtd <file>", "validate by this DTD, whichever DTD the document names")
    .option("--root <name>", "when validating: the root must have this name, as name or {uri}name")
    .option(
      "--validate",
      "validate by the DOCTYPE, or else by the schemas that the document names; implies --load-external",
    );
  addParseFlags(command, EXAMPLES).action(async (files: string[], flags: CheckFlags) => {
    const validates = flags.validate === true || flags.schema !== undefined || flags.dtd !== undefined;
    if (flags.dtd !== undefined && flags.fragment === true) {
      throw new UsageError("--dtd validates whole documents, so leave out --fragment");
    }
    // The validator is loaded on demand, so that a plain check starts sooner.
    const validation = validates
      ? await (await import("../validation.js")).validationFor(flags, session)
      : null;
    if (validation === null && flags.root !== undefined) {
      throw new UsageError("--root needs --schema, --dtd or --validate");
    }
    session.warnings.showsAll = flags.recover === true;
    session.shareNames(flags);
    const loadExternal = flags.loadExternal ?? flags.validate;
    for (const input of session.inputs(files, { ...flags, loadExternal }, false)) {
      try {
        const faults = await countFaults(session, input, flags, validation);
        if (faults > 0) session.noteBadXml();
        const verdict =
          faults > 0
            ? `${faults} ${faults === 1 ? "fault" : "faults"}`
            : validation === null
              ? "well-formed"
              : "valid";
        await session.print([`${printable(input.name)}: ${verdict}\n`], flags);
      } catch (error) {
        session.report(error);
      }
    }
  });
}
