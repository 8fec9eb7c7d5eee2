import type { Command } from "commander";
import { BaseReceiver, parseStream, printable, type XmlError } from "@xmlpipe/pipeline";
import { addParseFlags, type CommonFlags } from "../flags";
import type { Session } from "../session";

export function addCheck(program: Command, session: Session): void {
  const command = program
    .command("check")
    .description("say whether each file is well-formed")
    .argument("[FILE...]");
  addParseFlags(command, [
    "check *.xml",
    "check --recover export.xml",
    "check --load-external book.xml",
  ]).action(async (files: string[], flags: CommonFlags) => {
    session.warnings.showsAll = flags.recover === true;
    for (const { name, source, options } of session.inputs(files, flags, false)) {
      try {
        let faults = 0;
        const onWarning = (warning: XmlError): void => {
          // The only warning that is no repair.
          if (warning.code !== "unread-entity" || flags.skipEntities !== true) faults++;
          session.warn(warning);
        };
        await parseStream(source, new BaseReceiver(), { ...options, onWarning });
        if (faults > 0) session.noteBadXml();
        const verdict = faults === 0 ? "well-formed" : `${faults} ${faults === 1 ? "fault" : "faults"}`;
        await session.print([`${printable(name)}: ${verdict}\n`], flags);
      } catch (error) {
        session.report(error);
      }
    }
  });
}
