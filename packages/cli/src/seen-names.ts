import type { NamePool } from "@xmlpipe/pipeline";

const MOST_NAMES = 10_000;
const LONGEST_NAME = 100;

/** How many letters must be added, removed, changed or swapped to make one word of another. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const [above, row] = [rows[i - 1], [i]];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replacing = swapped ? rows[i - 2][j - 2] + 1 : above[j - 1] + Number(a[i - 1] !== b[j - 1]);
      row.push(Math.min(above[j] + 1, row[j - 1] + 1, replacing));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The local names in the documents that were read, to suggest one for a name that is in none. */
export class SeenNames {
  private readonly names = new Set<string>();

  /** Adds the names of one document. */
  add(pool: NamePool): void {
    let end = pool.size;
    while (pool.hasName(end)) end++;
    // A pool starts with built-in names, which its size does not count.
    for (let code = end - pool.size; code < end && this.names.size < MOST_NAMES; code++) {
      this.names.add(pool.getLocalName(code));
    }
  }

  /** What to add to the news that a path with these names matched nothing. */
  hintFor(wanted: readonly string[]): string {
    const missing = wanted.find((name) => !this.names.has(name.replace("@", "")));
    if (missing === undefined) return wanted.length > 0 ? ", though its names are in the document" : "";
    const [mark, name] = missing.startsWith("@") ? ["@", missing.slice(1)] : ["", missing];
    const simple = (word: string): string => word.slice(0, LONGEST_NAME).toLowerCase();
    let [nearest, least] = ["", Infinity];
    for (const candidate of this.names) {
      const steps = distance(simple(name), simple(candidate));
      if (steps < least) [nearest, least] = [candidate, steps];
    }
    return nearest === "" ? "" : `; the nearest name to ${missing} is ${mark}${nearest}`;
  }
}
