/** A path relative to the record. `--all-fields` has one for each column, and one for each element above a column. */
export interface ColumnStep {
  readonly path: string;
  readonly parent: ColumnStep | null;
}

/** How often a step has occurred in the record. */
interface Count {
  total: number;
  /**
   * `parent` is the element that holds the latest occurrence, `inParent` counts the occurrences there, and
   * `mostInParent` is the highest such count.
   */
  parent: object | null;
  inParent: number;
  mostInParent: number;
}

/**
 * Finds where one record's lists of values no longer line up. If one of three `<line>`s has no `<count>`, nothing in the
 * list of counts shows which.
 */
export class Alignment {
  private readonly counts = new Map<ColumnStep, Count>();

  /** Notes an element or an attribute. `parent` is the element that it is in. */
  add(step: ColumnStep, parent: object): void {
    const count = this.counts.get(step) ?? { total: 0, parent: null, inParent: 0, mostInParent: 0 };
    this.counts.set(step, count);
    count.total++;
    count.inParent = count.parent === parent ? count.inParent + 1 : 1;
    count.parent = parent;
    count.mostInParent = Math.max(count.mostInParent, count.inParent);
  }

  /**
   * Finds a step that occurs more often in one parent than in another, inside a repeated element that fills at least
   * two columns. `columns` are those that have values in this record.
   */
  findUneven(columns: readonly ColumnStep[]): ColumnStep | undefined {
    const uneven = [...this.counts].filter(
      ([{ parent }, { total, mostInParent }]) => total !== mostInParent * this.totalOf(parent),
    );
    if (uneven.length === 0) return undefined;
    const lists = new Map<ColumnStep, number>();
    for (const column of columns) {
      const list = this.outermostRepeated(column);
      lists.set(list, (lists.get(list) ?? 0) + 1);
    }
    return uneven.find(([step]) => (lists.get(this.outermostRepeated(step)) ?? 0) > 1)?.[0];
  }

  private totalOf(step: ColumnStep | null): number {
    return (step && this.counts.get(step)?.total) ?? 1;
  }

  private outermostRepeated(step: ColumnStep): ColumnStep {
    let found = step;
    for (let above = step.parent; above !== null; above = above.parent) {
      if (this.totalOf(above) > 1) found = above;
    }
    return found;
  }
}
