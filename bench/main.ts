// Usage: npm run bench -- [parsers] [jobs] [proxies] [validation] [commands] [large] [--rounds N] [--chart FILE]
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { obtainCorpus } from "./corpus";
import { compareCommands, compareJobs, compareProxies, compareValidators } from "./jobs";
import { recordRange } from "./long-input";
import { inWorker, ROOT } from "./measure";
import { compareParsers } from "./parsers";
import { STREAM_JOBS } from "./stream-worker";
import { memory, printTable } from "./table";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "5" },
    chart: { type: "string", default: join(ROOT, "build/performance.svg") },
  },
});
const rounds = Number(values.rounds);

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
    parsers: () => compareParsers(rounds, values.chart),
    jobs: () => compareJobs(rounds),
    proxies: () => compareProxies(rounds),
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
