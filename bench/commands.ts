import {
  copyFileSync,
  createWriteStream,
  existsSync,
  mkdtempSync,
  readdirSync,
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
import { type Comparison, type Plan, printComparisons } from "./table";

/** Our arguments, and another program's for the same job. */
const WITH_PEERS: Record<string, [ours: string, theirs: string]> = {
  "`check`": ["check", "xmllint --noout"],
  "`format`": ["format", "xmllint --format"],
  "`select --count`": ["select --count //character", "xmllint --xpath count(//character)"],
  "`filter --drop`": ["filter --drop /*/header", "xmlstarlet ed -P -d /*/header"],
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

function timed(words: string[], files: string[]): () => Result {
  const bytes = files.reduce((sum, file) => sum + statSync(file).size, 0);
  return () => wholeCommand(bytes, [...words, ...files]);
}

/** The row for one job on some files, or no row if the other program is not installed. */
function againstPeer(
  job: string,
  [ours, theirs]: [string, string],
  files: string[],
  repeats = 1,
): Comparison[] {
  const words = theirs.split(" ");
  if (!isInstalled(words[0])) return [];
  return [
    {
      job,
      against: `\`${words.slice(0, 2).join(" ")}\``,
      inputs: Array<string>(repeats).fill(job),
      ours: timed([...XMLPIPE, ...ours.split(" ")], files),
      theirs: timed(words, files),
    },
  ];
}

/** 2,000 files that repeat the UBL samples. */
function copyInvoices(folder: string): string[] {
  const samples = readdirSync(join(UBL, "samples"));
  return Array.from({ length: 2000 }, (_, i) => {
    const file = join(folder, `${i}.xml`);
    copyFileSync(join(UBL, "samples", samples[i % samples.length]), file);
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
    const [large, tiny] = [join(folder, "records.xml"), join(folder, "tiny.xml")];
    const range = recordRange();
    await pipeline(
      repeatedRecords(range, Math.ceil(150e6 / (range[1] - range[0]))),
      createWriteStream(large),
    );
    writeFileSync(tiny, "<a/>");
    printComparisons(plan, [
      ...Object.entries(WITH_PEERS).flatMap(([job, sides]) => [
        ...againstPeer(`${job}, 15 MB`, sides, [corpusFile("kanjidic2")]),
        ...againstPeer(`${job}, 150 MB`, sides, [large]),
      ]),
      ...(existsSync(UBL)
        ? againstPeer("`check` of 2,000 invoices", WITH_PEERS["`check`"], copyInvoices(folder))
        : []),
      ...againstPeer("`check` of a tiny file", ["check", "node -e 0"], [tiny], 10),
    ]);
    printComparisons(
      plan,
      Object.entries(EVERYDAY).map(([job, words]) => ({
        job,
        against: "`check`",
        inputs: [large],
        ours: timed([...XMLPIPE, ...words.split(" ")], [large]),
        theirs: timed([...XMLPIPE, "check"], [large]),
      })),
      "time",
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
