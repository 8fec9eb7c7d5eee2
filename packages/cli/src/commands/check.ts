import type { Command } from "commander";
import { BaseReceiver, parseStream, printable } from "@xmlpipe/pipeline";
import { addParseFlags, type CommonFlags } from "../flags";
import type { Session } from "../session";

export function addCheck(program: Command, session: Session): void {
  const command = program
    .command("check")
    .description("say whether each file is well-formed")
    .argument("[FILE...]");
  addParseFlags(command, ["check *.xml", "check --load-external book.xml"]).action(
    async (files: string[], flags: CommonFlags) => {
      for (const { name, source, options } of session.inputs(files, flags, false)) {
        try {
          await parseStream(source, new BaseReceiver(), options);
          await session.print([`${printable(name)}: well-formed\n`], flags);
        } catch (error) {
          session.report(error);
        }
      }
    },
  );
}
