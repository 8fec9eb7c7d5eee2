// Usage: npm run bench -- [parsers] [jobs] [large] [--rounds N] [--chart FILE]
import { createWriteStream, mkdtempSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { parseArgs } from "node:util";
import { drawChart } from "./chart";
import { corpusFile, DOCUMENTS, obtainCorpus, SCAP_SCHEMA } from "./corpus";
import { recordRange, repeatedRecords } from "./long-input";
import {
  bestOf,
  geometricMean,
  hasXerces,
  inJava,
  inWorker,
  inXerces,
  isInstalled,
  type Result,
  ROOT,
  wholeCommand,
} from "./measure";
import { PEERS } from "./peers";
import { STREAM_JOBS } from "./stream-worker";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "2" },
    chart: { type: "string", default: join(ROOT, "build/performance.svg") },
  },
});
const rounds = Number(values.rounds);
const CEILING = "UTF-8 decoding alone";

function printTable(head: string[], rows: string[][]): void {
  const lines = [head, head.map((_, i) => (i === 0 ? "---" : "---:")), ...rows];
  console.log(`\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

const times = (ratio: number): string => `${ratio.toFixed(2)} ×`;
const memory = (megabytes: number | undefined): string => (megabytes ? `${megabytes.toFixed(0)} MB` : "");

function compareParsers(): void {
  const worker =
    (job: string, form = "bytes") =>
    (document: string) =>
      inWorker("worker.js", job, document, form);
  const rows: Record<string, (document: string) => Result> = {
    xmlpipe: worker("xmlpipe"),
    "xmlpipe, from a string": worker("xmlpipe", "string"),
    "xmlpipe, CRLF": worker("xmlpipe", "crlf"),
    "xmlpipe, 4 KiB chunks": worker("xmlpipe", "4k"),
    "xmlpipe, five filters": worker("xmlpipe, five filters"),
    "xmlpipe, five filters of all events": worker("xmlpipe, five filters of all events"),
    "xmlpipe on saxes": worker("xmlpipe on saxes"),
    ...Object.fromEntries([...Object.keys(PEERS), CEILING].map((name) => [name, worker(name)])),
  };
  if (hasXerces()) rows["Xerces-J"] = inXerces;
  if (isInstalled("xmllint") && isInstalled("time")) {
    rows["xmllint --stream"] = (name) =>
      wholeCommand(statSync(corpusFile(name)).size, ["xmllint", "--stream", "--noout", corpusFile(name)]);
  }
  const names = Object.keys(rows);
  const byDocument = DOCUMENTS.map((document) => {
    console.error(`measuring ${document}`);
    return bestOf(
      rounds,
      names.map((name) => () => rows[name](document)),
    );
  });
  const results = (name: string): Result[] => byDocument.map((row) => row[names.indexOf(name)]);
  const mean = (name: string): number => geometricMean(results(name).map(({ speed }) => speed));
  const ours = results("xmlpipe");
  const differs = (name: string, i: number): boolean =>
    name !== CEILING && ![undefined, ours[i].content].includes(results(name)[i].content);

  printTable(
    ["MB/s", ...DOCUMENTS, "Mean", "To saxes", "To xmlpipe", "Peak memory"],
    names.map((name) => [
      name,
      ...results(name).map(({ speed }, i) => speed.toFixed(0) + (differs(name, i) ? " †" : "")),
      mean(name).toFixed(0),
      times(mean(name) / mean("saxes")),
      times(mean(name) / mean("xmlpipe")),
      memory(Math.max(...results(name).map(({ megabytes = 0 }) => megabytes))),
    ]),
  );
  const wrong = names.filter((name) => DOCUMENTS.some((_, i) => differs(name, i)));
  console.log(wrong.length > 0 ? "\n† saw other content than xmlpipe did." : "\nAll saw the same content.");
  if (wrong.some((name) => /^(xmlpipe|saxes|Xerces)/.test(name))) process.exitCode = 1;
  const leads = ours.map(
    ({ speed }, i) => speed / Math.max(...Object.keys(PEERS).map((peer) => results(peer)[i].speed)),
  );
  printTable(
    ["xmlpipe", ...DOCUMENTS, "Mean"],
    [["To the fastest JavaScript peer", ...[...leads, geometricMean(leads)].map(times)]],
  );
  const charted = names.filter((name) => name !== CEILING && !name.startsWith("xmlpipe,"));
  drawChart(
    values.chart,
    "MB/s, geometric mean over five documents",
    charted.map((name) => [name, mean(name)]),
  );
}

function printPairs(pairs: [job: string, peer: string, ours: () => Result, theirs: () => Result][]): void {
  const rows = pairs.map(([job, peer, ...measurements]) => {
    const [ours, theirs] = bestOf(rounds, measurements);
    if (ours.content !== theirs.content) throw new Error(`${job}: ${peer} saw other content`);
    const cell = ({ speed, megabytes }: Result): string => `${speed.toFixed(1)} MB/s, ${memory(megabytes)}`;
    return [job, cell(ours), peer, cell(theirs), times(ours.speed / theirs.speed)];
  });
  printTable(["Job", "xmlpipe", "Peer", "Its result", "Ratio"], rows);
}

function compareJobs(): void {
  const worker = (job: string, input: string) => () => inWorker("worker.js", job, input, "bytes");
  printPairs([
    ["100,000 documents of 1 KB", "saxes", worker("xmlpipe", "messages"), worker("saxes", "messages")],
    [
      "Records to objects",
      "xml-flow",
      worker("xmlpipe records", "kanjidic2"),
      worker("xml-flow records", "kanjidic2"),
    ],
  ]);
}

function compareValidators(): void {
  const worker = (name: string) => () => inWorker("validation-worker.js", name);
  const xerces = (): Result => inJava("XercesValidation.java", SCAP_SCHEMA, corpusFile("scap"));
  const job = "Validating `scap.xml`";
  printPairs([[job, "libxml2-wasm", worker("xmlpipe"), worker("libxml2-wasm")]]);
  if (hasXerces()) printPairs([[job, "Xerces-J", worker("xmlpipe"), xerces]]);
}

async function compareCommands(range: [number, number]): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "xmlpipe-"));
  try {
    const file = join(folder, "records.xml");
    await pipeline(repeatedRecords(range, Math.ceil(150e6 / (range[1] - range[0]))), createWriteStream(file));
    const command =
      (...words: string[]) =>
      () =>
        wholeCommand(statSync(file).size, [...words, file]);
    const xmlpipe = [process.execPath, join(ROOT, "dist/cli/bin.js")];
    printPairs([
      [
        "`format`, 150 MB",
        "`xmllint --format`",
        command(...xmlpipe, "format"),
        command("xmllint", "--format"),
      ],
      [
        "`select --count`, 150 MB",
        "`xmllint --xpath`",
        command(...xmlpipe, "select", "--count", "//character"),
        command("xmllint", "--xpath", "count(//character)"),
      ],
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function measureLarge(): Promise<void> {
  const range = recordRange();
  if (isInstalled("xmllint") && isInstalled("time")) await compareCommands(range);
  else console.log("\nThe commands are not measured: that needs xmllint and GNU time.");
  const length = range[1] - range[0];
  const repeats = Math.ceil(200e6 / length);
  const rows = Object.keys(STREAM_JOBS).map((job) => {
    const cells = [repeats, 10 * repeats].map((count) => {
      const { speed, megabytes } = inWorker("stream-worker.js", job, ...[...range, count].map(String));
      return `${((count * length) / 1e6 / speed).toFixed(1)} s, ${memory(megabytes)}`;
    });
    return [job, ...cells];
  });
  printTable(["Time and peak memory", "200 MB", "2 GB"], rows);
}

async function main(): Promise<void> {
  const sections: Record<string, () => void | Promise<void>> = {
    parsers: compareParsers,
    jobs: compareJobs,
    validation: compareValidators,
    large: measureLarge,
  };
  const chosen = positionals.length > 0 ? positionals : Object.keys(sections);
  if (!chosen.every((name) => name in sections)) {
    throw new Error(`the sections are ${Object.keys(sections).join(", ")}`);
  }
  obtainCorpus();
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, best of ${rounds} rounds`);
  for (const name of chosen) await sections[name]();
}

void main();
