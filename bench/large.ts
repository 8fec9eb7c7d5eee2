import { createWriteStream, existsSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { corpusFile, PAIN } from "./corpus";
import { recordRange, repeatedRecords } from "./long-input";
import { inWorker, isInstalled, type Result, ROOT, wholeCommand } from "./measure";
import { STREAM_JOBS } from "./stream-worker";
import { memory, type Plan, printTable } from "./table";

/** The arguments of each, for one file with so many copies of kanjidic2's records. */
const COMMANDS: Record<string, (file: string, copies: number) => string[]> = {
  "`filter --compute` of a value": (file) => ["filter", file, "--compute", "stroke_count=. + 1"],
  "`select --all-fields`": (file) => ["select", "character", file, "--all-fields"],
  "`filter --compute` from a record's content": (file) => [
    "filter",
    file,
    "--compute",
    "character/@strokes=sum(../misc/stroke_count)",
  ],
  "`merge` of files of 16 MB": (_, copies) => [
    "merge",
    ...Array<string>(copies).fill(corpusFile("kanjidic2")),
  ],
};

const PAYMENTS = "`writeTyped` of each payment into `serialize`";

/** The jobs that are measured without `--details`. */
const IN_MANUAL = [
  "`records`",
  "`transform`",
  "`preserve`",
  "`records` behind `validate`",
  "`records` into `serialize`",
];

function measurePayments(): void {
  const cells = [100_000, 1_000_000].map((count) => {
    const { speed, megabytes } = inWorker("payment-worker.js", "write", String(count));
    return `${(count / speed).toFixed(1)} s, ${memory(megabytes)}`;
  });
  printTable(["Time and peak memory", "100,000 payments", "A million payments"], [[PAYMENTS, ...cells]]);
}

/** Time and peak memory on long inputs. */
export async function measureLarge({ only, details }: Plan): Promise<void> {
  const range = recordRange();
  const length = range[1] - range[0];
  const sizes = [1, 10].map((times) => times * Math.ceil(200e6 / length));
  const cell = (copies: number, { speed, megabytes }: Result): string =>
    `${((copies * length) / 1e6 / speed).toFixed(1)} s, ${memory(megabytes)}`;
  const isChosen = (job: string): boolean => job.includes(only) && (details || IN_MANUAL.includes(job));
  const chosen = (jobs: object): string[] => Object.keys(jobs).filter(isChosen);
  const rows = chosen(STREAM_JOBS).map((job) => [
    job,
    ...sizes.map((copies) =>
      cell(copies, inWorker("stream-worker.js", job, ...[...range, copies].map(String))),
    ),
  ]);
  const commands = isInstalled("time") ? chosen(COMMANDS).map((job) => [job]) : [];
  const folder = mkdtempSync(join(tmpdir(), "xmlpipe-"));
  try {
    const file = join(folder, "records.xml");
    for (const copies of commands.length > 0 ? sizes : []) {
      await pipeline(repeatedRecords(range, copies), createWriteStream(file));
      for (const row of commands) {
        const words = [process.execPath, join(ROOT, "dist/cli/bin.js"), ...COMMANDS[row[0]](file, copies)];
        row.push(cell(copies, wholeCommand(statSync(file).size, words)));
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  if (rows.length + commands.length > 0) {
    printTable(["Time and peak memory", "200 MB", "2 GB"], [...rows, ...commands]);
  }
  if (isChosen(PAYMENTS) && existsSync(PAIN)) measurePayments();
}
