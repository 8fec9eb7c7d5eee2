import { type Command, Option } from "commander";
import { reindent, stripWhitespace } from "@xmlpipe/filters";
import { transform } from "@xmlpipe/pipeline";
import type { Stage } from "@xmlpipe/receiver";
import type { OutputOptions } from "@xmlpipe/serializer";
import { addParseFlags, collectValues, parseIndent } from "../flags";
import { withOwnUnit } from "../indent-unit";
import type { Input } from "../input";
import type { FileMatch } from "../patterns";
import { addRewriteFlags, listChanged, rewrite, type RewriteFlags } from "../rewrite";
import type { Session } from "../session";

interface FormatFlags extends RewriteFlags {
  readonly indent?: string;
  readonly preserve?: boolean;
  readonly check?: boolean;
  readonly mixedContent?: string[];
  readonly minify?: boolean;
  readonly c14n?: boolean;
  readonly excC14n?: boolean;
}

const AUTO = "auto";

const EXAMPLES = [
  "format data.xml",
  "format --preserve --indent tab --check '**/*.xml'",
  "format --minify --in-place *.xml",
  "format --exc-c14n signed.xml | sha256sum",
];

function styleFor({ indent = "  ", mixedContent, ...flags }: FormatFlags): [Stage[], OutputOptions] {
  if (flags.c14n === true) return [[], { method: "c14n", comments: true }];
  if (flags.excC14n === true) return [[], { method: "exc-c14n", comments: true }];
  if (flags.minify === true) return [[stripWhitespace({ mixedContent })], {}];
  if (flags.preserve === true) return [[reindent(indent, mixedContent)], { preserve: true }];
  return [[], { indent, mixedContent }];
}

export function addFormat(program: Command, session: Session): void {
  const command = program
    .command("format")
    .description("indent a document, minify it, or write its canonical form")
    .addOption(
      new Option("--indent <n>", "spaces for each level, tab, or auto for the file's own; default: 2")
        .argParser((text) => (text === AUTO ? text : parseIndent(text)))
        .conflicts(["minify", "c14n", "excC14n"]),
    )
    .addOption(
      new Option("--preserve", "only re-indent the existing lines").conflicts(["minify", "c14n", "excC14n"]),
    )
    .addOption(
      new Option(
        "--check",
        "write nothing; list the files that would change, and exit with 1 if there are any",
      ).conflicts(["output", "inPlace"]),
    )
    .addOption(
      new Option("--minify", "remove the white space between elements").conflicts(["c14n", "excC14n"]),
    )
    .option("--mixed-content <name>", "leave the white space in these elements as it is", collectValues)
    .addOption(new Option("--c14n", "Canonical XML 1.0, with comments").conflicts("excC14n"))
    .option("--exc-c14n", "Exclusive XML Canonicalization 1.0, with comments");
  addParseFlags(addRewriteFlags(command), EXAMPLES).action((files: FileMatch[], flags: FormatFlags) => {
    const format = ({ source, options }: Input, indent: string | undefined): AsyncIterable<Uint8Array> => {
      const [stages, output] = styleFor({ ...flags, indent });
      return transform(source, stages, { ...options, output: { ...output, encoding: flags.outputEncoding } });
    };
    async function* inOwnUnit(input: Input): AsyncIterable<Uint8Array> {
      const [unit, source] = await withOwnUnit(input);
      yield* format({ ...input, source }, unit);
    }
    const job = flags.indent === AUTO ? inOwnUnit : (input: Input) => format(input, flags.indent);
    return (flags.check === true ? listChanged : rewrite)(session, files, flags, job);
  });
}
