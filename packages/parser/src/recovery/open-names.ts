import type { Elements } from "../tags/elements";

/** The key for a case-insensitive look-up. The space keeps it apart from the exact names. */
const folded = (qName: string): string => ` ${qName.toLowerCase()}`;

/** Finds an open element by its name, without a search of all of them for each stray end tag. */
export class OpenNames {
  /** The open elements as they were at the last call, and how many of them have each name. */
  private readonly known: { qName: string; location: number }[] = [];
  private readonly counts = new Map<string, number>();

  /**
   * The depth of the innermost open element with this name, or 0. Elements opened outside the current entity do not
   * count.
   */
  depthOf(elements: Elements, qName: string, inAnyCase = false): number {
    const { counts, known } = this;
    const { depth, floor, open, openedAt } = elements;
    const count = (name: string, change: number): void => {
      for (const key of [name, folded(name)]) {
        const sum = (counts.get(key) ?? 0) + change;
        if (sum === 0) counts.delete(key);
        else counts.set(key, sum);
      }
    };
    // Bring `known` up to date: remove the elements that have ended, and then add the new ones.
    for (let last; (last = known.at(-1)) !== undefined; known.pop()) {
      const i = known.length - 1;
      if (i < depth && last.location === openedAt[i] && last.qName === open[i].qName) break;
      count(last.qName, -1);
    }
    for (let i = known.length; i < depth; i++) {
      known.push({ qName: open[i].qName, location: openedAt[i] });
      count(open[i].qName, 1);
    }
    const keyOf = inAnyCase ? folded : String;
    const key = keyOf(qName);
    // In an entity all elements have one location, so the counts cannot be trusted there.
    if (elements.run.openEntities.length === 0 && !counts.has(key)) return 0;
    for (let i = depth; i > floor; i--) if (keyOf(open[i - 1].qName) === key) return i;
    return 0;
  }
}
