import { geometricMean, type Result } from "./measure";

export function printTable(head: string[], rows: string[][]): void {
  const lines = [head, head.map((_, i) => (i === 0 ? "---" : "---:")), ...rows];
  console.log(`\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

export const memory = (megabytes: number | undefined): string =>
  megabytes ? `${megabytes.toFixed(0)} MB` : "";

export function median(values: number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The cell for a ratio that was measured in several rounds: its median, and its range in brackets. */
export const spread = (ratios: number[]): string =>
  `${median(ratios).toFixed(2)} (${Math.min(...ratios).toFixed(2)}–${Math.max(...ratios).toFixed(2)})`;

/** One job for xmlpipe and for what it is measured against, on each of some inputs. */
export interface Comparison {
  readonly job: string;
  readonly against: string;
  readonly inputs: readonly string[];
  readonly ours: (input: string) => Result;
  readonly theirs: (input: string) => Result;
  /** Whether the two must have seen the same content. */
  readonly sameContent?: boolean;
  /** Whether it is measured only with `--details`. */
  readonly isDetail?: boolean;
}

/** How often to measure, and which jobs. */
export interface Plan {
  readonly rounds: number;
  /** A word that a job's name must have. */
  readonly only: string;
  /** Whether to add the jobs that the manual does not show. */
  readonly details: boolean;
}

/** Returns the cell for a comparison. The two sides take turns, so that a busy spell falls on both. */
export function compare({ rounds }: Plan, comparison: Comparison, of: "speed" | "time" = "speed"): string {
  const { job, against, inputs, ours, theirs, sameContent } = comparison;
  console.error(`measuring ${job}`);
  const results = Array.from({ length: rounds }, () => inputs.map((input) => [ours(input), theirs(input)]));
  if (sameContent === true && results[0].some(([a, b]) => a.content !== b.content)) {
    throw new Error(`${job}: ${against} saw other content`);
  }
  const ratios = results.map((round) => geometricMean(round.map(([a, b]) => a.speed / b.speed)));
  return spread(of === "speed" ? ratios : ratios.map((ratio) => 1 / ratio));
}

/** Prints a row for each comparison that the plan asks for. */
export function printComparisons(
  plan: Plan,
  comparisons: Comparison[],
  of: "speed" | "time" = "speed",
): void {
  const rows = comparisons
    .filter(({ job, isDetail }) => job.includes(plan.only) && (plan.details || isDetail !== true))
    .map((comparison) => [comparison.job, comparison.against, compare(plan, comparison, of)]);
  if (rows.length > 0) printTable(["Job", "Against", of === "speed" ? "Speed" : "Time"], rows);
}
