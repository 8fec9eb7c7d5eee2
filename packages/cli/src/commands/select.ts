import { type Command, Option } from "commander";
import { collectMatches, countMatches, describePath, printable, XmlError } from "@xmlpipe/pipeline";
import { Csv } from "../csv";
import { Refusal, UsageError } from "../failures";
import { Fields } from "../fields";
import {
  addParseFlags,
  addPathFlags,
  type CommonFlags,
  list,
  outputOption,
  type Pairs,
  pairs,
  type PathFlags,
  wholeNumber,
} from "../flags";
import { asksForJson, type Format, type FormatFlags, formatter, type Match } from "../formats";
import { checkOrder, type Input } from "../input";
import { filesArgument } from "../patterns";
import type { Session } from "../session";
import { inBatches, parseWithPauses } from "../pauses";

interface SelectFlags extends CommonFlags, PathFlags, FormatFlags {
  readonly keepGoing?: boolean;
  readonly as?: Format;
  readonly field?: Pairs;
  readonly rawCells?: boolean;
  readonly count?: boolean;
  readonly limit?: number;
}

const EXAMPLES = [
  "select book shop.xml --limit 3",
  "select '//a/@href' page.xhtml",
  `select "item[@type='sale']" feed.xml.gz --count`,
  "select 'sum(//price) div count(//book)' shop.xml",
  "select 'key[.=$name]/following-sibling::*[1]/text()' Info.plist --var name=CFBundleVersion",
  "select book shop.xml --as csv --field id=@id --field title=title",
  `select "page[ns='0']/title" wiki.xml --as text`,
  "select line orders.xml --as csv --field order=../@id --field buyer=../buyer --field sku=@sku",
  "select /project/version '**/pom.xml' --as text --with-file --keep-going",
  "select book shop.xml --field title=title --field 'authors[]=author'",
];

function selectsValues(path: string): boolean {
  const branches = describePath(path);
  return branches.length === 0 || branches.some((branch) => branch.selectsValues);
}

function formatFor(path: string, flags: SelectFlags): Format {
  return (
    flags.as ??
    (flags.field !== undefined || asksForJson(flags) ? "json" : selectsValues(path) ? "text" : "xml")
  );
}

/** Tells of a fault in one file if the others are still to be read, and else throws it. */
function getPast(error: unknown, flags: SelectFlags, session: Session): void {
  if (flags.keepGoing !== true) throw error;
  session.report(error);
  if (session.overwritesInput(flags))
    {throw new Refusal(flags.output ?? "", "it is an input, and one was faulty");}
}

async function* count(
  inputs: Iterable<Input>,
  path: string,
  flags: SelectFlags,
  session: Session,
): AsyncIterable<string> {
  const { limit = Infinity } = flags;
  const watch = session.watchPaths(flags);
  const counter = countMatches(path, watch.optionsFor("the path", path));
  let total = 0;
  for (const input of inputs) {
    if (total >= limit) break;
    try {
      for await (const _ of parseWithPauses(input, watch.noting(counter))) {
        if (total + counter.count >= limit) break;
      }
    } catch (error) {
      getPast(error, flags, session);
      continue;
    }
    if (flags.withFile === true) yield `${printable(input.name)}:${Math.min(counter.count, limit - total)}\n`;
    total += counter.count;
    watch.finishInput(input);
  }
  if (total < limit) watch.finish();
  if (flags.withFile !== true) yield `${Math.min(total, limit)}\n`;
}

async function* print(
  inputs: Iterable<Input>,
  path: string,
  flags: SelectFlags,
  session: Session,
): AsyncIterable<string | Uint8Array> {
  const { field = [], limit = Infinity } = flags;
  if (field.length > 0 && selectsValues(path)) {
    throw new UsageError("--field needs a PATH that selects elements");
  }
  const watch = session.watchPaths(flags);
  const csv = new Csv(flags.rawCells !== true);
  const { header, line } = formatter(formatFor(path, flags), csv, new Fields(field, watch), flags);
  const matches: Match[] = [];
  let left = limit;
  let printed = 0;
  const collector = collectMatches(path, (match) => left-- > 0 && matches.push(match), {
    ...watch.optionsFor("the path", path),
    fields: field.map(([, fieldPath]) => fieldPath),
  });
  if (header !== null) yield `${header}\n`;
  for (const input of inputs) {
    if (left <= 0) break;
    try {
      for await (const failed of parseWithPauses(input, watch.noting(collector))) {
        if (failed) collector.flush();
        printed += matches.length;
        yield* inBatches(matches.splice(0), (match) => line(match, input.name));
        if (left <= 0) break;
      }
    } catch (error) {
      getPast(error, flags, session);
    }
    watch.finishInput(input);
  }
  if (left > 0) watch.finish();
  if (printed === 0 && session.overwritesInput(flags)) {
    throw new Refusal(flags.output ?? "", "it is the input, and nothing was selected");
  }
  if (csv.guarded === 0) return;
  const fault = `${csv.guarded} ${csv.guarded === 1 ? "cell" : "cells"} got an apostrophe in front, so as not to run as a formula in a spreadsheet`;
  const remedies = [{ option: "rawCells", value: true, lead: "to write cells as they are," }];
  session.warnings.add(new XmlError("guarded-cell", fault, { remedies }));
}

export function addSelect(program: Command, session: Session): void {
  const command = program
    .command("select")
    .description("print the elements or values that a path selects")
    .argument("<PATH>", "XPath, such as book, /shop/book[@lang='en'], //a/@href or sum(//price)")
    .addArgument(filesArgument())
    .addOption(
      new Option("--as <format>", "default: xml, or text for values, or json with --field").choices([
        "xml",
        "json",
        "text",
        "csv",
      ]),
    )
    .option(
      "--field <name=path>",
      "print this of each record: a path's first match, with name[] all, or an expression's value",
      pairs,
    )
    .addOption(
      new Option("--mixed <form>", "in JSON, give mixed content as one string, or in parts").choices([
        "text",
        "xml",
        "parts",
      ]),
    )
    .option("--array <name>", "in JSON, make this child an array even where it occurs once", list)
    .option("--wrap", "in JSON, put each record under its element's name")
    .option("--raw-cells", "in CSV, put no apostrophe before a cell that looks like a formula")
    .addOption(
      new Option("--count", "print only how many there are").conflicts([
        "as",
        "field",
        "mixed",
        "array",
        "wrap",
      ]),
    )
    .option("--limit <n>", "stop after this many, and leave the rest unread", wholeNumber)
    .option("--with-file", "give each result its file's name: FILE: in front, or a first field, file")
    .option("--keep-going", "after a faulty file, go on with the others")
    .addOption(outputOption());
  addParseFlags(addPathFlags(command), EXAMPLES).action(
    (path: string, files: string[], flags: SelectFlags) => {
      checkOrder(path, files.at(0));
      const counting = flags.count === true;
      return session.print(
        (counting ? count : print)(session.inputs(files, flags, !counting), path, flags, session),
        flags,
        !counting && formatFor(path, flags) === "xml",
      );
    },
  );
}
