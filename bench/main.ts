// Usage: npm run bench -- [parsers] [first] [jobs] [documents] [proxies] [validation] [signatures] [commands] [large] [--rounds N] [--chart FILE] [--only WORD] [--details]
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { compareCommands } from "./commands";
import { obtainCorpus } from "./corpus";
import { compareDocuments } from "./documents";
import { compareFirstRuns } from "./first-runs";
import { compareJobs, compareProxies, compareValidators } from "./jobs";
import { measureLarge } from "./large";
import { ROOT } from "./measure";
import { compareParsers } from "./parsers";
import { compareSignatures } from "./signatures";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "5" },
    only: { type: "string", default: "" },
    details: { type: "boolean", default: false },
    chart: { type: "string", default: join(ROOT, "build/performance.svg") },
  },
});
const rounds = Number(values.rounds);
const plan = { rounds, only: values.only, details: values.details };

async function main(): Promise<void> {
  const sections: Record<string, () => void | Promise<void>> = {
    parsers: () => compareParsers(plan, values.chart),
    first: () => compareFirstRuns(plan),
    jobs: () => compareJobs(plan),
    documents: () => compareDocuments(plan),
    proxies: () => compareProxies(plan),
    validation: () => compareValidators(plan),
    signatures: () => compareSignatures(plan),
    commands: () => compareCommands(plan),
    large: () => measureLarge(plan),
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
