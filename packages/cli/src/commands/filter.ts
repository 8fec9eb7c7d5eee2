import type { Command } from "commander";
import { isSpecial } from "@xmlpipe/files";
import {
  drop,
  keep,
  setValue,
  type Stage,
  stripComments,
  transform,
  unwrap,
  type XmlError,
} from "@xmlpipe/pipeline";
import { addParseFlags, addPathFlags, assignment, pair, type PathFlags } from "../flags";
import { heldUntil } from "../held-output";
import type { PathWatch } from "../path-watch";
import { rename } from "../rename";
import { addRewriteFlags, rewrite, type RewriteFlags } from "../rewrite";
import { guardRoot } from "../root-guard";
import type { Session } from "../session";

interface FilterFlags extends RewriteFlags, PathFlags {
  readonly preserve?: boolean;
  readonly set?: unknown;
  readonly drop?: unknown;
  readonly unwrap?: unknown;
  readonly stripComments?: boolean;
}

const EXAMPLES = [
  "filter --in-place pom.xml --set /project/version=2.0",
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
    .option("--drop <path>", "remove these elements, attributes, text or comments", (path) =>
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
    .option(
      "--set <path=value>",
      "set these elements' text, or set or add an attribute; implies --preserve",
      (text) => {
        const [path, value] = assignment(text);
        return steps.push((watch) => setValue(path, value, watch.optionsFor("--set", path, true)));
      },
    )
    .option("--strip-comments", "remove comments")
    .option("--preserve", "write all that is not changed as the bytes that were read");
  addParseFlags(addPathFlags(addRewriteFlags(command)), EXAMPLES).action(
    (files: string[], flags: FilterFlags) =>
      rewrite(session, files, flags, (input) => {
        const watch = session.watchPaths(flags);
        const stages = steps.map((step) => step(watch));
        if (flags.stripComments === true) stages.push(stripComments());
        const { inPlace = false, output: file = "-" } = flags;
        const mayLoseRoot = (flags.drop ?? flags.unwrap) !== undefined && flags.fragment !== true;
        let hasSkipped = false;
        const onWarning = (warning: XmlError): void => {
          hasSkipped ||= warning.code === "unread-entity" && flags.skipEntities === true;
          input.options.onWarning?.(warning);
        };
        if (mayLoseRoot && (inPlace || session.overwritesInput(flags))) {
          stages.push(
            guardRoot(inPlace ? input.name : file, flags.multipleDocuments === true, () => hasSkipped),
          );
        }
        const preserve = flags.preserve === true || flags.set !== undefined;
        const output = {
          preserve,
          newlines: !preserve && flags.fragment !== true,
          encoding: flags.outputEncoding,
        };
        const chunks = watch.over(
          input,
          transform(input.source, stages, { ...input.options, onWarning, output }),
          files.length > 1,
        );
        const isFinal = !inPlace && (file === "-" || isSpecial(file));
        return isFinal && flags.set !== undefined
          ? heldUntil(() => watch.unmet === undefined, chunks)
          : chunks;
      }),
  );
}
