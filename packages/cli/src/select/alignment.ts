/** A path relative to the record. `--all-fields` has one for each column, and one for each element above a column. */
export class ColumnStep {
  /** How often it has occurred in the current record. */
  total = 0;
  /** The element that holds its latest occurrence, the number of occurrences there, and the highest such number. */
  holder: object | null = null;
  inHolder = 0;
  mostInHolder = 0;

  constructor(
    readonly path: string,
    readonly parent: ColumnStep | null = null,
  ) {}
}

const totalOf = (step: ColumnStep | null): number => step?.total || 1;
const isUneven = ({ mostInHolder, parent, total }: ColumnStep): boolean =>
  total !== mostInHolder * totalOf(parent);

function outermostRepeated(step: ColumnStep): ColumnStep {
  let found = step;
  for (let above = step.parent; above !== null; above = above.parent) {
    if (above.total > 1) found = above;
  }
  return found;
}

/**
 * Finds where one record's lists of values no longer line up. If one of three `<line>`s has no `<count>`, nothing in the
 * list of counts shows which.
 */
export class Alignment {
  /** The steps that have occurred in the current record. */
  private steps: ColumnStep[] = [];

  /** Notes an element or an attribute. `holder` is the element that it is in. */
  add(step: ColumnStep, holder: object): void {
    if (step.total++ === 0) this.steps.push(step);
    step.inHolder = step.holder === holder ? step.inHolder + 1 : 1;
    step.holder = holder;
    step.mostInHolder = Math.max(step.mostInHolder, step.inHolder);
  }

  /**
   * Finds a step that occurs more often in one parent than in another, inside a repeated element that fills at least
   * two columns. `columns` are those that have values in this record.
   */
  findUneven(columns: readonly ColumnStep[]): ColumnStep | undefined {
    if (!this.steps.some(isUneven)) return undefined;
    const lists = new Map<ColumnStep, number>();
    for (const column of columns) {
      const list = outermostRepeated(column);
      lists.set(list, (lists.get(list) ?? 0) + 1);
    }
    return this.steps.find((step) => isUneven(step) && (lists.get(outermostRepeated(step)) ?? 0) > 1);
  }

  /** Gets ready for the next record. */
  clear(): void {
    for (const step of this.steps) {
      step.total = step.mostInHolder = 0;
      step.holder = null;
    }
    this.steps = [];
  }
}
