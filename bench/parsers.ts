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
import { median, memory, type Plan, printTable, spread } from "./table";

const CEILING = "UTF-8 decoding alone";
/**
 * Filters that override one frequent event and call `super`, filters that override all five and call `this.next`, and
 * filters whose classes one function has made.
 */
const FILTERS = [
  "xmlpipe, five filters",
  "xmlpipe, five filters of all events",
  "xmlpipe, five that share their code",
];
const FIRST = ", first run";
const CHARTED = ["xmlpipe", ...Object.keys(PEERS)];

function contenders(details: boolean): Record<string, (document: string) => Result> {
  const worker =
    (job: string, form = "bytes") =>
    (document: string) =>
      inWorker("worker.js", job, document, form);
  const variants = {
    "xmlpipe, CRLF": worker("xmlpipe", "crlf"),
    "xmlpipe, 4 KiB chunks": worker("xmlpipe", "4k"),
    ...Object.fromEntries([...FILTERS, CEILING].map((name) => [name, worker(name)])),
  };
  const rows: Record<string, (document: string) => Result> = {
    xmlpipe: worker("xmlpipe"),
    "xmlpipe, from a string": worker("xmlpipe", "string"),
    "xmlpipe on saxes": worker("xmlpipe on saxes"),
    ...(details ? variants : {}),
    ...Object.fromEntries(Object.keys(PEERS).map((name) => [name, worker(name)])),
  };
  for (const name of CHARTED) rows[name + FIRST] = firstRun(name, "import");
  if (hasXerces()) rows["Xerces-J"] = inXerces;
  if (isInstalled("xmllint") && isInstalled("time")) {
    rows["xmllint --stream"] = (name) =>
      wholeCommand(statSync(corpusFile(name)).size, ["xmllint", "--stream", "--noout", corpusFile(name)]);
  }
  return rows;
}

/** Measures each parser on each document. They take turns, so that a busy spell does not fall on one alone. */
export function compareParsers({ rounds, details }: Plan, chart: string): void {
  const rows = contenders(details);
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
  const ratio = (a: Speed, b: Speed): string => spread(means((row) => a(row) / b(row)));
  const differs = (name: string, i: number): boolean =>
    name !== CEILING && ![undefined, results[0][i].xmlpipe.content].includes(results[0][i][name].content);
  const mean = (name: string): number => median(means(of(name)));
  const cells = (name: string, against: string): string[] =>
    name in rows ? [mean(name).toFixed(0), name === against ? "1" : ratio(of(name), of(against))] : ["", ""];
  const label = (name: string): string => (DOCUMENTS.some((_, i) => differs(name, i)) ? `${name} †` : name);

  printTable(
    ["Parser", "Warm MB/s", "To saxes", "First run MB/s", "To saxes", "Peak memory"],
    names
      .filter((name) => !name.endsWith(FIRST))
      .map((name) => [
        label(name),
        ...cells(name, "saxes"),
        ...cells(name + FIRST, `saxes${FIRST}`),
        memory(Math.max(...results.flat().map((row) => row[name].megabytes ?? 0))),
      ]),
  );
  if (details) {
    const onEach = (name: string): string[] =>
      DOCUMENTS.map((_, i) => median(results.map((round) => round[i][name].speed)).toFixed(0));
    printTable(
      ["MB/s", ...DOCUMENTS],
      names.map((name) => [name, ...onEach(name)]),
    );
  }
  const wrong = names.filter((name) => DOCUMENTS.some((_, i) => differs(name, i)));
  console.log(wrong.length > 0 ? "\n† saw other content than xmlpipe did." : "\nAll saw the same content.");
  if (wrong.some((name) => /^(xmlpipe|saxes|Xerces)/.test(name))) process.exitCode = 1;

  drawChart(
    chart,
    "MB/s, geometric mean over five documents",
    ["warm", "first run, with loading"],
    CHARTED.map((name) => [name, [mean(name), mean(name + FIRST)]]),
  );
}
