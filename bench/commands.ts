import {
  createWriteStream,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { corpusFile, UBL } from "./corpus";
import { recordRange, repeatedRecords } from "./long-input";
import { isInstalled, type Result, ROOT, wholeCommand } from "./measure";
import { compare, type Plan, printComparisons, printTable } from "./table";

/** Our arguments, and another program's for the same job. */
type Sides = readonly [ours: string, theirs: string];

/** The arguments for one large file, and for many small ones. xmllint cannot format files in place. */
const WITH_PEERS: Record<string, { one: Sides; many?: Sides }> = {
  "`check`": { one: ["check", "xmllint --noout"], many: ["check", "xmllint --noout"] },
  "`select --count`": {
    one: ["select --count //character", "xmllint --xpath count(//character)"],
    many: ["select --count //InvoiceLine", "xmllint --xpath count(//*[local-name()='InvoiceLine'])"],
  },
  "`filter --drop`": {
    one: ["filter --drop /*/header", "xmlstarlet ed -P -d /*/header"],
    many: ["filter --in-place --drop /*/*[1]", "xmlstarlet ed -L -P -d /*/*[1]"],
  },
  "`format`": { one: ["format", "xmllint --format"] },
};

const EVERYDAY = {
  "`select character`": "select character",
  "`select` with two `--field`": "select character --field literal=literal --field grade=misc/grade",
  "`select --as json`": "select character --as json",
  "`select --all-fields`": "select character --all-fields",
  "`filter --append` to the root": "filter --append /*=<last/>",
  "`filter --drop dic_number --preserve`": "filter --drop dic_number --preserve",
  "`filter --unique`": "filter --unique character=literal",
  "`filter --compute` from a record's content":
    "filter --compute character/@strokes=sum(../misc/stroke_count)",
};

const XMLPIPE = [process.execPath, join(ROOT, "dist/cli/bin.js")];

/** `files` is called before each run, so that a command that changes them can get new ones. */
const timed = (words: string[], files: () => string[]) => (): Result => {
  const names = files();
  return wholeCommand(
    names.reduce((sum, file) => sum + statSync(file).size, 0),
    [...words, ...names],
  );
};

/** 2,000 files that repeat the UBL samples. */
function copyInvoices(folder: string): string[] {
  const samples = readdirSync(join(UBL, "samples"));
  return Array.from({ length: 2000 }, (_, i) => {
    const file = join(folder, `${i}.xml`);
    writeFileSync(file, readFileSync(join(UBL, "samples", samples[i % samples.length])));
    return file;
  });
}

/** Jobs of the command, as whole processes. */
export async function compareCommands(plan: Plan): Promise<void> {
  if (!isInstalled("time")) {
    console.log("\nThe commands are not measured: that needs GNU time.");
    return;
  }
  const folder = mkdtempSync(join(tmpdir(), "xmlpipe-"));
  try {
    const large = join(folder, "records.xml");
    const range = recordRange();
    await pipeline(
      repeatedRecords(range, Math.ceil(150e6 / (range[1] - range[0]))),
      createWriteStream(large),
    );
    const rows = Object.entries(WITH_PEERS).flatMap(([job, { one, many }]) => {
      const [program] = one[1].split(" ");
      if (!job.includes(plan.only) || !isInstalled(program)) return [];
      const cell = ([ours, theirs]: Sides, files: () => string[]): string =>
        compare(plan, {
          job,
          against: program,
          inputs: [job],
          ours: timed([...XMLPIPE, ...ours.split(" ")], files),
          theirs: timed(theirs.split(" "), files),
        });
      const small = many && existsSync(UBL) ? cell(many, () => copyInvoices(folder)) : "";
      return [[job, program, small, cell(one, () => [corpusFile("kanjidic2")]), cell(one, () => [large])]];
    });
    if (rows.length > 0) printTable(["Command", "Against", "2,000 invoices", "15 MB", "150 MB"], rows);
    printComparisons(
      plan,
      Object.entries(EVERYDAY).map(([job, words]) => ({
        job,
        against: "`check`",
        inputs: [large],
        ours: timed([...XMLPIPE, ...words.split(" ")], () => [large]),
        theirs: timed([...XMLPIPE, "check"], () => [large]),
      })),
      "time",
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
