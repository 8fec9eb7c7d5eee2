import { statSync } from "node:fs";
import { drawChart } from "./chart";
import { corpusFile, DOCUMENTS } from "./corpus";
import {
  firstRun,
  geometricMean,
  hasXerces,
  inWorker,
  inXerces,
  isInstalled,
  type Result,
  wholeCommand,
} from "./measure";
import { PEERS } from "./peers";
import { median, memory, printTable, spread } from "./table";

const CEILING = "UTF-8 decoding alone";
const ALL_EVENTS = "xmlpipe, five filters of all events";
const SHARING = "xmlpipe, five that share their code";
const FIRST = ", first run";
const CHARTED = ["xmlpipe", ...Object.keys(PEERS)];

function contenders(): Record<string, (document: string) => Result> {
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
    [ALL_EVENTS]: worker(ALL_EVENTS),
    [SHARING]: worker(SHARING),
    "xmlpipe on saxes": worker("xmlpipe on saxes"),
    ...Object.fromEntries([...Object.keys(PEERS), CEILING].map((name) => [name, worker(name)])),
  };
  for (const name of CHARTED) rows[name + FIRST] = firstRun(name);
  if (hasXerces()) rows["Xerces-J"] = inXerces;
  if (isInstalled("xmllint") && isInstalled("time")) {
    rows["xmllint --stream"] = (name) =>
      wholeCommand(statSync(corpusFile(name)).size, ["xmllint", "--stream", "--noout", corpusFile(name)]);
  }
  return rows;
}

/** Measures each parser on each document. They take turns, so that a busy spell does not fall on one alone. */
export function compareParsers(rounds: number, chart: string): void {
  const rows = contenders();
  const names = Object.keys(rows);
  /** By round, document and name. */
  const results = Array.from({ length: rounds }, (_, round) =>
    DOCUMENTS.map((document) => {
      console.error(`measuring ${document}, round ${round + 1}`);
      return Object.fromEntries(names.map((name) => [name, rows[name](document)]));
    }),
  );
  type Speed = (row: Record<string, Result>) => number;
  const of =
    (name: string): Speed =>
    (row) =>
      row[name].speed;
  const means = (speed: Speed): number[] => results.map((round) => geometricMean(round.map(speed)));
  const ratio = (a: Speed, b: Speed): string[] => spread(means((row) => a(row) / b(row)));
  const differs = (name: string, i: number): boolean =>
    name !== CEILING && ![undefined, results[0][i].xmlpipe.content].includes(results[0][i][name].content);
  const mean = (name: string): number => median(means(of(name)));
  const cells = (name: string, against: string): string[] => [
    ...DOCUMENTS.map(
      (_, i) =>
        median(results.map((round) => round[i][name].speed)).toFixed(0) + (differs(name, i) ? " †" : ""),
    ),
    mean(name).toFixed(0),
    ...ratio(of(name), of(against)),
  ];
  const warm = names.filter((name) => !name.endsWith(FIRST));

  printTable(
    ["MB/s", ...DOCUMENTS, "Mean", "To saxes", "Range", "Peak memory"],
    warm.map((name) => [
      name,
      ...cells(name, "saxes"),
      memory(Math.max(...results.flat().map((row) => row[name].megabytes ?? 0))),
    ]),
  );
  printTable(
    ["MB/s on a first run", ...DOCUMENTS, "Mean", "To saxes", "Range"],
    CHARTED.map((name) => [name, ...cells(name + FIRST, `saxes${FIRST}`)]),
  );
  const wrong = names.filter((name) => DOCUMENTS.some((_, i) => differs(name, i)));
  console.log(wrong.length > 0 ? "\n† saw other content than xmlpipe did." : "\nAll saw the same content.");
  if (wrong.some((name) => /^(xmlpipe|saxes|Xerces)/.test(name))) process.exitCode = 1;

  const bestPeer: Speed = (row) => Math.max(...Object.keys(PEERS).map((peer) => row[peer].speed));
  printTable(
    ["Speed of", "Against", "Median speed", "Range"],
    [
      ["xmlpipe", "the fastest JavaScript peer on each file", ...ratio(of("xmlpipe"), bestPeer)],
      ...warm
        .slice(warm.indexOf(CEILING) + 1)
        .map((name) => ["xmlpipe", name, ...ratio(of("xmlpipe"), of(name))]),
      ["Five filters of all events", "no filter", ...ratio(of(ALL_EVENTS), of("xmlpipe"))],
      ["Five that share their code", "no filter", ...ratio(of(SHARING), of("xmlpipe"))],
    ],
  );
  drawChart(
    chart,
    "MB/s, geometric mean over five documents",
    ["warm", "first run, with loading"],
    CHARTED.map((name) => [name, [mean(name), mean(name + FIRST)]]),
  );
}
