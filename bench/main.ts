// Usage: npm run bench -- [parsers] [jobs] [large] [--rounds N] [--chart FILE]
import { statSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { drawChart } from "./chart";
import { corpusFile, DOCUMENTS, obtainCorpus } from "./corpus";
import { compareCommands, compareJobs, compareValidators } from "./jobs";
import { recordRange } from "./long-input";
import {
  bestOf,
  geometricMean,
  hasXerces,
  inWorker,
  inXerces,
  isInstalled,
  type Result,
  ROOT,
  wholeCommand,
} from "./measure";
import { PEERS } from "./peers";
import { STREAM_JOBS } from "./stream-worker";
import { memory, printTable, times } from "./table";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "3" },
    chart: { type: "string", default: join(ROOT, "build/performance.svg") },
  },
});
const rounds = Number(values.rounds);
const CEILING = "UTF-8 decoding alone";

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

function measureLarge(): void {
  const range = recordRange();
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
    jobs: () => compareJobs(rounds),
    validation: () => compareValidators(rounds),
    commands: () => compareCommands(rounds),
    large: measureLarge,
  };
  const chosen = positionals.length > 0 ? positionals : Object.keys(sections);
  if (!chosen.every((name) => name in sections)) {
    throw new Error(`the sections are ${Object.keys(sections).join(", ")}`);
  }
  obtainCorpus();
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, ${rounds} rounds`);
  for (const name of chosen) await sections[name]();
}

void main();
