const LONGEST_NAME = 100;

/** How many letters must be added, removed, changed or swapped to turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const above = rows[i - 1];
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const changeCost = a[i - 1] === b[j - 1] ? 0 : 1;
      const replacing = swapped ? rows[i - 2][j - 2] + 1 : above[j - 1] + changeCost;
      row.push(Math.min(above[j] + 1, row[j - 1] + 1, replacing));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The name that a user probably meant by a misspelt one, if any is close. Case and a leading `@` do not count. */
export function nearestName(misspelt: string, names: Iterable<string>): string | undefined {
  const simple = (name: string): string => name.replace("@", "").slice(0, LONGEST_NAME).toLowerCase();
  // A typo changes about one letter in three, and at most three in all.
  const mostEdits = Math.min(Math.round(simple(misspelt).length / 3), 3);
  let nearest;
  let least = mostEdits + 1;
  for (const name of names) {
    const edits = editDistance(simple(misspelt), simple(name));
    if (edits < least) {
      nearest = name;
      least = edits;
    }
  }
  return nearest;
}
