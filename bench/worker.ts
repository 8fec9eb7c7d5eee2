// Measures one job on one input, and prints the result as JSON.
import { documents } from "./inputs";
import { OTHER_JOBS, PEERS } from "./peers";
import { type Job, Tally } from "./tally";

const MIN_RUNS = 3;
const MIN_SECONDS = Number(process.env.BENCH_SECONDS ?? 2);

async function main(name: string, input: string, form: string): Promise<void> {
  const others = { ...PEERS, ...OTHER_JOBS };
  const job: Job = name in others ? others[name]() : (await import("./ours.js")).OURS[name];
  const inputs = documents(input, form);
  const run = async (tally: Tally): Promise<number> => {
    const start = performance.now();
    for (const chunks of inputs) {
      const pending = job(chunks, tally);
      if (pending) await pending;
    }
    return (performance.now() - start) / 1000;
  };
  const times = [];
  while (times.length < MIN_RUNS || times.reduce((a, b) => a + b) < MIN_SECONDS) {
    times.push(await run(new Tally(false)));
  }
  const megabytes = process.resourceUsage().maxRSS / 1024;
  const check = new Tally(true);
  await run(check);
  const bytes = inputs.flat().reduce((sum, chunk) => sum + Buffer.byteLength(chunk), 0);
  console.log(JSON.stringify({ speed: bytes / 1e6 / Math.min(...times), megabytes, content: check.sum }));
}

void main(process.argv[2], process.argv[3], process.argv[4]);
