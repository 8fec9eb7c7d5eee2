// The header needs the columns of all records. So each row first becomes a line of JSON, with only the cells that it
// has, and those lines are buffered until the input ends.
import { isWhitespace, shorten, XmlError } from "@xmlpipe/core";
import { PlainNames } from "@xmlpipe/filters";
import { hasWordSpace, isElement, type XmlElement, type XmlNode } from "@xmlpipe/tree";
import { heldUntil } from "../held-output";
import { inBatches } from "../pauses";
import { Alignment, ColumnStep } from "./alignment";
import { checkRowLength } from "./cells";
import type { Cell } from "./fields";

/** A spreadsheet has no more columns than this. */
const MOST_COLUMNS = 16_384;
const LONGEST_HEADER = 2 ** 24;

/** A path from the record. */
class Step extends ColumnStep {
  /** The index of its column, once it has had a value. */
  column = -1;
  /** Whether any record has had several values for this path. */
  repeats = false;
  /** Its values in the current record. */
  values: string[] | null = null;
  /** The namespace that its latest element was in. */
  uri: string | null = null;
  elements: Map<string, Step> | null = null;
  attributes: Map<string, Step> | null = null;
}

/** For each cell that a record has: the index of the column, and then the value or the values. */
type Row = (number | Cell)[];

const hasWordsIn = (child: XmlNode): boolean => typeof child === "string" && !isWhitespace(child);

/** Builds the CSV table for `--all-fields`. */
export class AllFields {
  private readonly record = new Step("");
  private readonly file = new Step("file");
  private readonly columns: Step[] = [];
  /** The columns that have a value in the current record. */
  private filled: Step[] = [];
  private readonly alignment = new Alignment();
  private headerLength = 0;
  private hasWarned = false;
  private readonly plainNames = new PlainNames();

  constructor(
    private readonly withFile: boolean,
    private readonly warn: (warning: XmlError) => void,
  ) {
    if (withFile) this.file.column = this.columns.push(this.file) - 1;
  }

  /** A record's row as a line of JSON, which `table` turns into CSV later. */
  lineFor(record: XmlElement, file: string): string {
    const { alignment } = this;
    try {
      if (this.withFile) this.add(this.file, file);
      this.addAll(record, file);
      const uneven = this.hasWarned ? undefined : alignment.findUneven(this.filled);
      if (uneven !== undefined) this.warnOfUneven(uneven, record, file);
      const row: Row = [];
      for (const { column, values } of this.filled) {
        row.push(column, values?.length === 1 ? values[0] : values);
      }
      checkRowLength(
        this.filled.map(({ values }) => values),
        record,
        file,
      );
      return JSON.stringify(row);
    } finally {
      alignment.clear();
      for (const step of this.filled) step.values = null;
      this.filled = [];
    }
  }

  /** Adds the values of all the elements and attributes in a record, in document order. */
  private addAll(record: XmlElement, file: string): void {
    const elements = [record];
    const steps = [this.record];
    for (let element = elements.pop(); element !== undefined; element = elements.pop()) {
      const step = steps.pop() as Step;
      const { attributes, children } = element;
      const isLeaf = !children.some(isElement);
      const hasValue =
        (isLeaf && element !== record) || children.some(hasWordsIn) || (!isLeaf && hasWordSpace(element));
      if (element !== record) this.checkNamespace(element, step, file);
      if (element !== record && hasValue) this.add(step, element.text);
      for (const name in attributes) {
        this.add(this.childStep(step, name, "attributes", element), attributes[name]);
      }
      if (element === record && hasValue) this.add(step, record.findAll("text()").join(""));
      for (let i = children.length - 1; i >= 0; i--) {
        const child = children[i];
        if (!isElement(child)) continue;
        elements.push(child);
        steps.push(this.childStep(step, child.name, "elements", element));
      }
      this.checkSize(element, file);
    }
  }

  private add(step: Step, value: string): void {
    if (step.column < 0) step.column = this.columns.push(step) - 1;
    if (step.values === null) {
      step.values = [value];
      this.filled.push(step);
    } else {
      step.values.push(value);
      step.repeats = true;
    }
  }

  /** Buffers all the lines from `lineFor`, then yields the header and the rows. */
  async *table(
    lines: AsyncIterable<string | Uint8Array>,
    rowFor: (cells: Cell[]) => string,
  ): AsyncIterable<string | Uint8Array> {
    async function* bytes(): AsyncIterable<Uint8Array> {
      for await (const batch of lines) yield Buffer.from(batch);
    }
    let hasHeader = false;
    for await (const batch of heldUntil(() => false, bytes())) {
      if (!hasHeader) yield `${rowFor(this.names())}\n`;
      hasHeader = true;
      const rows = Buffer.from(batch).toString().split("\n").filter(Boolean);
      yield* inBatches(rows, (line) => rowFor(this.cellsOf(JSON.parse(line) as Row)));
    }
  }

  private cellsOf(row: Row): Cell[] {
    const cells = this.columns.map(({ repeats }): Cell => (repeats ? [] : null));
    for (let i = 0; i < row.length; i += 2) {
      const column = row[i] as number;
      const cell = row[i + 1] as Cell;
      cells[column] = typeof cell === "string" && this.columns[column].repeats ? [cell] : cell;
    }
    return cells;
  }

  /**
   * The column names. If several columns want one name, the order of priority is the file, a child element, the
   * record's text, and its attribute. The others get a longer name, such as `./@id`.
   */
  private names(): string[] {
    const { columns, file, record, withFile } = this;
    const taken = new Set(withFile ? ["file"] : []);
    const names = new Map([[file, "file"]]);
    const name = (step: Step, short: string, long: string): void => {
      if (step.column < 0) return;
      names.set(step, taken.has(short) ? long : short);
      taken.add(short);
    };
    for (const [key, step] of record.elements ?? []) name(step, key, `./${key}`);
    name(record, "value", "./text()");
    for (const [key, step] of record.attributes ?? []) name(step, key, `./@${key}`);
    return columns.length === 0 ? ["value"] : columns.map((step) => names.get(step) ?? step.path);
  }

  /** The step for a child or an attribute of `holder`. It counts as one more occurrence. */
  private childStep(step: Step, name: string, kind: "elements" | "attributes", holder: XmlElement): Step {
    const steps = (step[kind] ??= new Map<string, Step>());
    let childStep = steps.get(name);
    if (childStep === undefined) {
      childStep = new Step(`${step.path && `${step.path}/`}${kind === "attributes" ? "@" : ""}${name}`, step);
      steps.set(name, childStep);
      this.headerLength += childStep.path.length;
    }
    if (!this.hasWarned) this.alignment.add(childStep, holder);
    return childStep;
  }

  private checkNamespace({ uri, line, column }: XmlElement, step: Step, systemId: string): void {
    if (uri === step.uri) return;
    step.uri = uri;
    const ambiguity = this.plainNames.add(step.path, uri);
    if (ambiguity === null) return;
    const fault = `${ambiguity}, and both share a column; to tell them apart, use --field with --ns`;
    this.warn(new XmlError("ambiguous-name", fault, { systemId, line, column }));
  }

  private warnOfUneven({ path, parent }: ColumnStep, { line, column }: XmlElement, systemId: string): void {
    this.hasWarned = true;
    const list = shorten(parent?.path ?? "");
    const fault = `${shorten(path)} does not occur the same number of times in each ${list} of this record, so the values in their columns do not line up`;
    const remedy = `to get one row for each, select ${list} instead; or use --as json`;
    this.warn(new XmlError("ambiguous-cell", `${fault}; ${remedy}`, { systemId, line, column }));
  }

  private checkSize({ line, column }: XmlElement, systemId: string): void {
    if (this.columns.length <= MOST_COLUMNS && this.headerLength <= LONGEST_HEADER) return;
    const excess = this.columns.length > MOST_COLUMNS ? "16,384 columns" : "16 Mi characters in its header";
    const fault = `--all-fields would need more than ${excess}; name those that you want with --field, or use --as json`;
    throw new XmlError("limit-exceeded", fault, { systemId, line, column });
  }
}
