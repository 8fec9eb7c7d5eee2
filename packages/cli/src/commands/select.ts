import { type Command, Option } from "commander";
import { printable, XmlError } from "@xmlpipe/core";
import {
  collectForFields,
  collectMarkup,
  collectMatches,
  collectObjects,
  countMatches,
} from "@xmlpipe/select";
import { describePath } from "@xmlpipe/xpath";
import { UsageError, WriteRefusal } from "../failures";
import {
  addParseFlags,
  addPathFlags,
  collectPairs,
  collectValues,
  type CommonFlags,
  outputOption,
  type Pairs,
  type PathFlags,
  wholeNumber,
} from "../flags";
import { checkOrder, type Input } from "../input";
import { addJsonFlags, conversionFor, RECORD_FLAGS, recordFlagIn } from "../json-flags";
import { filesArgument } from "../patterns";
import { inBatches, parseWithPauses } from "../pauses";
import { Csv } from "../select/csv";
import { Fields } from "../select/fields";
import { type Format, type FormatFlags, formatter, type Match } from "../select/formats";
import type { Session } from "../session";

interface SelectFlags extends CommonFlags, PathFlags, FormatFlags {
  readonly keepGoing?: boolean;
  readonly mixedContent?: string[];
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
  "select Record export.xml --all-fields -o records.csv",
  "select /plist/dict Info.plist --ordered dict --ordered array",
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
  if (flags.as !== undefined) return flags.as;
  if (flags.allFields === true) return "csv";
  if ((flags.field ?? flags.wrap ?? recordFlagIn(flags)) !== undefined) return "json";
  return selectsValues(path) ? "text" : flags.trim === true ? "json" : "xml";
}

/** With `--keep-going`, prints an input's error so that the run can continue. Otherwise throws it. */
function reportOrThrow(error: unknown, flags: SelectFlags, session: Session): void {
  if (flags.keepGoing !== true) throw error;
  session.report(error);
  if (session.overwritesInput(flags)) {
    throw new WriteRefusal(flags.output ?? "", "it is one of the inputs, and an input had an error");
  }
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
      for await (const _ of parseWithPauses(input, watch.recordNames(counter))) {
        if (total + counter.count >= limit) break;
      }
    } catch (error) {
      reportOrThrow(error, flags, session);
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
  if ((field.length > 0 || flags.allFields === true) && selectsValues(path)) {
    throw new UsageError(
      `${field.length > 0 ? "--field" : "--all-fields"} needs a PATH that selects elements`,
    );
  }
  const watch = session.watchPaths(flags);
  const csv = new Csv(flags.rawCells !== true, flags.join?.includes(";"));
  const format = formatFor(path, flags);
  const { header, line, finish } = formatter(
    { format, flags, csv, warn: session.warnings.add },
    new Fields(field, watch),
  );
  const matches: Match[] = [];
  let left = limit;
  let printed = 0;
  const take = (match: Match): void => {
    if (left > 0) matches.push(match);
    left--;
  };
  const options = { ...watch.optionsFor("the path", path), mixedContent: flags.mixedContent };
  const conversion = conversionFor(flags, watch);
  const paths = field.map(([, fieldPath]) => fieldPath);
  let collector: ReturnType<typeof collectMatches>;
  if (paths.length > 0) collector = collectForFields(path, take, { ...options, fields: paths });
  else if (format === "xml") collector = collectMarkup(path, take, options);
  else if (format === "json") collector = collectObjects(path, take, options, conversion);
  else collector = collectMatches(path, take, options);

  async function* lines(): AsyncIterable<string | Uint8Array> {
    if (header !== null) yield `${header}\n`;
    for (const input of inputs) {
      if (left <= 0) break;
      try {
        for await (const failed of parseWithPauses(input, watch.recordNames(collector))) {
          if (failed) collector.flush();
          // Warn of unmatched names in the JSON flags only if there was a record to match them in.
          if (matches.length > 0) conversion.expect();
          printed += matches.length;
          yield* inBatches(matches.splice(0), (match) => line(match, input.name));
          if (left <= 0) break;
        }
      } catch (error) {
        reportOrThrow(error, flags, session);
      }
      watch.finishInput(input);
    }
  }

  yield* finish?.(lines()) ?? lines();
  if (left > 0) watch.finish();
  if (printed === 0 && session.overwritesInput(flags)) {
    throw new WriteRefusal(flags.output ?? "", "it is the input, and nothing was selected");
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
      "print a field of each record: the path's first match, or with name[] all matches; the path may also be an expression",
      collectPairs,
    )
    .addOption(
      new Option(
        "--all-fields",
        "in CSV, give a column to each attribute and each element without child elements",
      ).conflicts("field"),
    )
    .option(
      "--join <separator>",
      "join a field's values with this separator, instead of writing a JSON array",
    )
    .option("--trim", "trim white space from text")
    .option(
      "--mixed-content <name>",
      "treat the white space between these elements' children as text",
      collectValues,
    )
    .option("--raw-cells", "in CSV, put no apostrophe before a cell that looks like a formula")
    .addOption(
      new Option("--count", "print only the number of matches").conflicts([
        ...["as", "field", "allFields", "join", "trim", "wrap"],
        ...RECORD_FLAGS,
      ]),
    )
    .option("--limit <n>", "stop after this many, and leave the rest unread", wholeNumber)
    .option("--with-file", "add the file's name to each result, as a prefix or as the field named file")
    .option("--keep-going", "after an error in one file, continue with the others")
    .addOption(outputOption());
  addJsonFlags(addPathFlags(command));
  addParseFlags(command, EXAMPLES).action((path: string, files: string[], flags: SelectFlags) => {
    checkOrder(path, files.at(0));
    session.shareNames(flags);
    const counting = flags.count === true;
    return session.print(
      (counting ? count : print)(session.inputs(files, flags, !counting), path, flags, session),
      flags,
      !counting && formatFor(path, flags) === "xml",
    );
  });
}
