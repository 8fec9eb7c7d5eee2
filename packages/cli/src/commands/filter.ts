import type { Command } from "commander";
import type { XmlError } from "@xmlpipe/core";
import { removeNamespaces, stripComments, stripDoctype } from "@xmlpipe/filters";
import { isSpecialFile } from "@xmlpipe/node";
import { transform } from "@xmlpipe/pipeline";
import { UsageError } from "../failures";
import { Edits } from "../filter/edits";
import { addParseFlags, addPathFlags, collectValues, type PathFlags } from "../flags";
import { heldUntil } from "../held-output";
import type { FileMatch } from "../patterns";
import { addRewriteFlags, rewrite, type RewriteFlags } from "../rewrite";
import { guardRoot } from "../root-guard";
import type { Session } from "../session";

interface FilterFlags extends RewriteFlags, PathFlags {
  readonly preserve?: boolean;
  readonly mixedContent?: string[];
  readonly layout: boolean;
  readonly drop?: unknown;
  readonly unwrap?: unknown;
  readonly stripComments?: boolean;
  readonly stripDoctype?: boolean;
  readonly removeNamespaces?: boolean;
}

const EXAMPLES = [
  "filter feed.xml --drop email --drop '//@password' -o feed.xml",
  "filter dump.xml.gz --keep \"page[@lang='fi']\"",
  "filter doc.xml --unwrap font --rename b=strong --rename @class=style",
  "filter --in-place pom.xml --set /project/version=2.0",
  "filter --in-place '**/*.csproj' --put PropertyGroup/Version=1.2",
  `filter report.xml --compute "testcase/@classname=concat('unit.', .)"`,
  "filter settings.xml --append 'servers=<server><id>ci</id></server>'",
  "filter strings.xml --unique string=@name --sort string=@name",
];

export function addFilter(program: Command, session: Session): void {
  const command = program
    .command("filter")
    .description("copy a document, with changes applied in the order given");
  const edits = new Edits(command);
  command
    .option("--allow-missing", "allow a path to match nothing, so that an edit can be repeated")
    .option("--preserve", "copy everything that is not changed byte for byte")
    .option("--mixed-content <name>", "add and remove no white space in these elements", collectValues)
    .option("--no-layout", "add and remove no white space at all");
  addParseFlags(addPathFlags(addRewriteFlags(command)), EXAMPLES).action(
    (files: FileMatch[], flags: FilterFlags) => {
      if (flags.removeNamespaces === true && !flags.namespaces) {
        throw new UsageError("--remove-namespaces needs namespace processing, so leave out --no-namespaces");
      }
      return rewrite(session, files, flags, (input) => {
        const watch = session.watchPaths(flags);
        const stages = [watch.recordNames, ...edits.stages(watch)];
        if (flags.stripComments === true) stages.push(stripComments());
        if (flags.stripDoctype === true) stages.push(stripDoctype());
        if (flags.removeNamespaces === true) stages.push(removeNamespaces());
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
        const preserve = flags.preserve === true || edits.hasRequiredEdit;
        const output = {
          layout: flags.layout,
          mixedContent: flags.mixedContent,
          preserve,
          newlines: !preserve && flags.fragment !== true,
          encoding: flags.outputEncoding,
        };
        const chunks = watch.checkAfter(
          input,
          transform(input.source, stages, { ...input.options, onWarning, output }),
          files.length > 1,
        );
        const cannotBeUndone = !inPlace && (file === "-" || isSpecialFile(file));
        return cannotBeUndone && edits.hasRequiredEdit
          ? heldUntil(() => watch.unmatchedRequired === undefined, chunks)
          : chunks;
      });
    },
  );
}
