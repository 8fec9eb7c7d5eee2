import type { Command } from "commander";
import { drop, keep, type Stage, stripComments, transform, unwrap } from "@xmlpipe/pipeline";
import { addParseFlags, addPathFlags, type CommonFlags, outputOption, pair, type PathFlags } from "../flags";
import type { PathWatch } from "../path-watch";
import { rename } from "../rename";
import type { Session } from "../session";

interface FilterFlags extends CommonFlags, PathFlags {
  readonly stripComments?: boolean;
}

const EXAMPLES = [
  "filter feed.xml --drop email --drop '//@password' -o feed.xml",
  "filter dump.xml.gz --keep \"page[@lang='fi']\"",
  "filter doc.xml --unwrap font --rename b=strong --rename @class=style",
];

export function addFilter(program: Command, session: Session): void {
  // The flags are gathered here, and not each in its own list, so that their order is kept.
  const steps: ((watch: PathWatch) => Stage)[] = [];
  const kept: string[] = [];
  const addKeep = (path: string): void => {
    // Two stages would keep only what both select.
    if (kept.push(path) === 1) {
      steps.push((watch) => keep(kept.join(" | "), watch.optionsFor("--keep", kept.join(" | "))));
    }
  };
  const command = program
    .command("filter")
    .description("copy a document, with changes applied in the order given")
    .argument("[FILE]")
    .option("--drop <path>", "remove these elements, attributes or text", (path) =>
      steps.push((watch) => drop(path, watch.optionsFor("--drop", path))),
    )
    .option("--keep <path>", "keep only these elements, inside their ancestors; several add up", addKeep)
    .option("--unwrap <path>", "remove these elements' tags and keep their content", (path) =>
      steps.push((watch) => unwrap(path, watch.optionsFor("--unwrap", path))),
    )
    .option("--rename <old=new>", "rename elements, or with @old attributes", (text) => {
      const names = pair(text);
      steps.push((watch) => rename(names, watch));
    })
    .option("--strip-comments", "remove comments")
    .addOption(outputOption());
  addParseFlags(addPathFlags(command), EXAMPLES).action((file: string | undefined, flags: FilterFlags) => {
    const watch = session.watchPaths(flags);
    const stages = steps.map((step) => step(watch));
    if (flags.stripComments === true) stages.push(stripComments());
    const [input] = session.inputs([file], flags);
    const output = { newlines: flags.fragment !== true };
    return session.print(
      watch.over(input, transform(input.source, stages, { ...input.options, output })),
      flags,
      true,
    );
  });
}
