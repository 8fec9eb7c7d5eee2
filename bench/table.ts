import { geometricMean, type Result } from "./measure";

export function printTable(head: string[], rows: string[][]): void {
  const lines = [head, head.map((_, i) => (i === 0 ? "---" : "---:")), ...rows];
  console.log(`\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

const times = (ratio: number): string => `${ratio.toFixed(2)} ×`;
export const memory = (megabytes: number | undefined): string =>
  megabytes ? `${megabytes.toFixed(0)} MB` : "";

export function median(values: number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The cells for a ratio that was measured in several rounds: its median, and its range. */
export const spread = (ratios: number[]): string[] => [
  times(median(ratios)),
  `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`,
];

/** One job for xmlpipe and for what it is measured against, on each of some inputs. */
export interface Comparison {
  readonly job: string;
  readonly against: string;
  readonly inputs: readonly string[];
  readonly ours: (input: string) => Result;
  readonly theirs: (input: string) => Result;
  /** Whether the two must have seen the same content. */
  readonly sameContent?: boolean;
}

/** How often to measure, and a word that a job's name must have. */
export interface Plan {
  readonly rounds: number;
  readonly only: string;
}

/** Prints the median and the range of each ratio. The two sides take turns, so that a busy spell falls on both. */
export function printComparisons(
  { rounds, only }: Plan,
  comparisons: Comparison[],
  of: "speed" | "time" = "speed",
): void {
  const rows = comparisons
    .filter(({ job }) => job.includes(only))
    .map(({ job, against, inputs, ours, theirs, sameContent }) => {
      console.error(`measuring ${job}`);
      const results = Array.from({ length: rounds }, () =>
        inputs.map((input) => [ours(input), theirs(input)]),
      );
      if (sameContent === true && results[0].some(([a, b]) => a.content !== b.content)) {
        throw new Error(`${job}: ${against} saw other content`);
      }
      const ratios = results.map((round) => geometricMean(round.map(([a, b]) => a.speed / b.speed)));
      return [job, against, ...spread(of === "speed" ? ratios : ratios.map((ratio) => 1 / ratio))];
    });
  if (rows.length > 0) printTable(["Job", "Against", `Median ${of}`, "Range"], rows);
}
