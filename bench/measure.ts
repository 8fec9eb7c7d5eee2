import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { corpusFile } from "./corpus";

export interface Result {
  /** MB/s. */
  readonly speed: number;
  /** Peak resident memory. */
  readonly megabytes?: number;
  /** Bytes of memory for each byte of input. */
  readonly heap?: number;
  /** A hash of what the handler saw. */
  readonly content?: number;
}

export const ROOT = join(__dirname, "../..");
const XERCES = process.env.XERCES_JAR ?? "/usr/share/java/xercesImpl.jar";

export const isInstalled = (command: string): boolean => spawnSync(command, ["--version"]).status === 0;
export const hasXerces = (): boolean => existsSync(XERCES) && isInstalled("java");

function output(command: string, args: string[], keepOutput = true): { stdout: string; stderr: string } {
  const result = spawnSync(command, args, {
    encoding: "utf8",
    stdio: ["ignore", keepOutput ? "pipe" : "ignore", "pipe"],
  });
  if (result.status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${result.stderr}`);
  return result;
}

/** Runs one of our scripts in a process of its own, and reads its JSON. */
export function inWorker(script: string, ...args: string[]): Result {
  const flags = args[0] === "heap" ? ["--expose-gc"] : [];
  return JSON.parse(output(process.execPath, [...flags, join(__dirname, script), ...args]).stdout) as Result;
}

/** Times the first run of a job, with the time that `import` or `require` takes to load its package. */
export const firstRun =
  (job: string, loader: "import" | "require", form = "bytes") =>
  (input: string): Result =>
    inWorker("first-run-worker.js", job, loader, input, form);

/** Runs one of our Java programs, and reads its JSON. */
export function inJava(program: string, ...args: string[]): Result {
  return JSON.parse(output("java", ["-cp", XERCES, join(ROOT, "bench", program), ...args]).stdout) as Result;
}

export const inXerces = (document: string): Result => inJava("Xerces.java", corpusFile(document));

/** Times a whole command that reads this many bytes, with its peak memory from GNU time. */
export function wholeCommand(bytes: number, command: string[]): Result {
  const start = performance.now();
  const { stderr } = output("time", ["-f", "%M", ...command], false);
  return {
    speed: bytes / 1e3 / (performance.now() - start),
    megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024,
  };
}

/** The warm speed of a job that reads this many bytes, in MB/s. A quick job is timed in batches of at least 20 ms. */
export function bestSpeed(bytes: number, job: () => unknown): number {
  let best = 0;
  for (
    const end = performance.now() + 1000 * Number(process.env.BENCH_SECONDS ?? 2);
    performance.now() < end;
  ) {
    const start = performance.now();
    let count = 0;
    for (; performance.now() - start < 20; count++) job();
    best = Math.max(best, (count * bytes) / 1e3 / (performance.now() - start));
  }
  return best;
}

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
