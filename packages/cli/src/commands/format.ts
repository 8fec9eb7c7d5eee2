import { type Command, Option } from "commander";
import { type OutputOptions, stripWhitespace, transform } from "@xmlpipe/pipeline";
import { addParseFlags, list, wholeNumber } from "../flags";
import { addRewriteFlags, rewrite, type RewriteFlags } from "../rewrite";
import type { Session } from "../session";

interface FormatFlags extends RewriteFlags {
  readonly indent?: number;
  readonly mixedContent?: string[];
  readonly minify?: boolean;
  readonly c14n?: boolean;
  readonly excC14n?: boolean;
}

const EXAMPLES = [
  "format data.xml",
  "format --minify --in-place *.xml",
  "format --exc-c14n signed.xml | sha256sum",
];

function outputFor(flags: FormatFlags): OutputOptions {
  if (flags.c14n === true) return { method: "c14n", comments: true };
  if (flags.excC14n === true) return { method: "exc-c14n", comments: true };
  return flags.minify === true ? {} : { indent: flags.indent ?? 2, mixedContent: flags.mixedContent };
}

export function addFormat(program: Command, session: Session): void {
  const command = program
    .command("format")
    .description("indent a document, minify it, or write its canonical form")
    .addOption(
      new Option("--indent <n>", "spaces for each level; default: 2")
        .argParser(wholeNumber)
        .conflicts(["minify", "c14n", "excC14n"]),
    )
    .addOption(
      new Option("--minify", "remove the white space between elements").conflicts(["c14n", "excC14n"]),
    )
    .option("--mixed-content <name>", "leave the white space in these elements as it is", list)
    .addOption(new Option("--c14n", "Canonical XML 1.0, with comments").conflicts("excC14n"))
    .option("--exc-c14n", "Exclusive XML Canonicalization 1.0, with comments");
  addParseFlags(addRewriteFlags(command), EXAMPLES).action((files: string[], flags: FormatFlags) =>
    rewrite(session, files, flags, ({ source, options }) => {
      const stages = flags.minify === true ? [stripWhitespace({ mixedContent: flags.mixedContent })] : [];
      return transform(source, stages, {
        ...options,
        output: { ...outputFor(flags), encoding: flags.outputEncoding },
      });
    }),
  );
}
