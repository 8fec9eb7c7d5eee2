import type { Command } from "commander";
import { typesOf } from "@xmlpipe/binding";
import { addStrictAndExamples, collectValues, type CommonFlags, outputOption } from "../flags";
import { filesArgument } from "../patterns";
import type { Session } from "../session";
import { schemaFor } from "../validation";

interface TypesFlags extends CommonFlags {
  readonly root?: string[];
  readonly exact?: boolean;
}

export function addTypes(program: Command, session: Session): void {
  const command = program
    .command("types")
    .description("write the TypeScript types for an XML Schema, for readTyped and writeTyped")
    .addArgument(filesArgument("XML Schemas or WSDLs", "<SCHEMA...>"))
    .option("--exact", "make the types demand exactly one alternative of a choice, and each fixed value")
    .option(
      "--root <name>",
      "write only the types that this root or path needs; may be repeated",
      collectValues,
    )
    .option("--catalog <file>", "find schemas through this XML catalog")
    .addOption(outputOption());
  addStrictAndExamples(command, ["types UBL-Invoice-2.1.xsd --exact --root Invoice -o invoice.ts"]).action(
    async (files: string[], flags: TypesFlags) => {
      await session.print(
        [typesOf(await schemaFor(files, flags, session), { roots: flags.root, exact: flags.exact })],
        flags,
      );
    },
  );
}
