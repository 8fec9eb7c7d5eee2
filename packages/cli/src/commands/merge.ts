import { resolve } from "node:path";
import type { Command } from "commander";
import { XmlError } from "@xmlpipe/core";
import { Configuration } from "@xmlpipe/receiver";
import { XmlSerializer } from "@xmlpipe/serializer";
import { addParseFlags, collectValues, type CommonFlags, outputOption } from "../flags";
import type { Input } from "../input";
import { RootWrapper } from "../merge/merge";
import { ChildMerger } from "../merge/merge-children";
import { filesArgument } from "../patterns";
import { parseWithPauses } from "../pauses";
import type { Session } from "../session";

interface MergeFlags extends CommonFlags {
  readonly root?: string;
  readonly mixedContent?: string[];
  readonly outputEncoding?: string;
}

const EXAMPLES = [
  "merge sitemap-*.xml.gz -o sitemap.xml",
  "merge --root testsuites 'reports/**/*.xml' -o all.xml",
];

async function* merged(inputs: Iterable<Input>, flags: MergeFlags): AsyncIterable<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const serializer = new XmlSerializer((chunk) => pieces.push(chunk), {
    newlines: true,
    encoding: flags.outputEncoding,
  });
  const merger =
    flags.root === undefined ? new ChildMerger(serializer, flags) : new RootWrapper(serializer, flags.root);
  const configuration = new Configuration();
  for (const input of inputs) {
    const options = { ...input.options, configuration };
    for await (const _ of parseWithPauses({ ...input, options }, merger)) yield* pieces.splice(0);
  }
  merger.finish();
  yield* pieces;
}

export function addMerge(program: Command, session: Session): void {
  const command = program
    .command("merge")
    .description("join documents, by adding the children of the later roots to the first root")
    .addArgument(filesArgument())
    .option("--root <name>", "put the whole documents under a new root with this name instead")
    .option(
      "--mixed-content <name>",
      "keep the white space between the files if the root has this name",
      collectValues,
    )
    .option("--output-encoding <name>", "the output's encoding")
    .addOption(outputOption());
  addParseFlags(command, EXAMPLES).action((files: string[], flags: MergeFlags) => {
    const { output = "-" } = flags;
    // A pattern such as *.xml also matches the output of an earlier run. If the output is the first file, the user
    // probably means to append to it.
    if (output !== "-" && files.slice(1).some((file) => resolve(file) === resolve(output))) {
      session.warn(
        new XmlError(
          "file-conflict",
          `${output} is the output, and is merged into itself too; if that is a mistake, write to a name that is not among the files`,
        ),
      );
    }
    return session.print(merged(session.inputs(files, flags), flags), flags, true);
  });
}
