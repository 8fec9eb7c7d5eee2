// The header needs the columns of all records. So each row first becomes a line of JSON, with only the cells that it
// has, and those lines are buffered until the input ends.
import { isWhitespace, shorten, XmlError } from "@xmlpipe/core";
import { PlainNames } from "@xmlpipe/filters";
import { hasWordSpace, type XmlElement } from "@xmlpipe/tree";
import { heldUntil } from "../held-output";
import { inBatches } from "../pauses";
import { Alignment, type ColumnStep } from "./alignment";
import { checkRowLength } from "./cells";
import type { Cell } from "./fields";

/** A spreadsheet has no more columns than this. */
const MOST_COLUMNS = 16_384;
const LONGEST_HEADER = 2 ** 24;

/** A path from the record. */
class Step {
  /** The index of its column, once it has had a value. */
  column = -1;
  /** Whether any record has had several values for this path. */
  repeats = false;
  elements: Map<string, Step> | null = null;
  attributes: Map<string, Step> | null = null;

  constructor(
    readonly path: string,
    readonly parent: Step | null = null,
  ) {}
}

type Row = [column: number, values: string[]][];

/** Builds the CSV table for `--all-fields`. */
export class AllFields {
  private readonly record = new Step("");
  private readonly file = new Step("file");
  private readonly columns: Step[] = [];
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
    const row = new Map<number, string[]>(this.withFile ? [[0, [file]]] : []);
    const add = (step: Step, value: string): void => {
      if (step.column < 0) step.column = this.columns.push(step) - 1;
      const values = row.get(step.column);
      if (values === undefined) row.set(step.column, [value]);
      else {
        values.push(value);
        step.repeats = true;
      }
    };
    const alignment = this.hasWarned ? null : new Alignment();
    const stepTo = (step: Step, name: string, kind: "elements" | "attributes", parent: XmlElement): Step => {
      const childStep = this.childStep(step, name, kind);
      // The record itself occurs once, so its own attributes always line up.
      if (parent !== record || kind === "elements") alignment?.add(childStep, parent);
      return childStep;
    };
    const stack: [XmlElement, Step][] = [[record, this.record]];
    for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
      const [element, step] = next;
      const { attributes, children, elements } = element;
      const hasWords =
        children.some((child) => typeof child === "string" && !isWhitespace(child)) ||
        (elements.length > 0 && hasWordSpace(element));
      if (element !== record) this.checkNamespace(element, step, file);
      if (element !== record && (hasWords || elements.length === 0)) add(step, element.text);
      for (const name in attributes) add(stepTo(step, name, "attributes", element), attributes[name]);
      if (element === record && hasWords) add(step, record.findAll("text()").join(""));
      for (const child of elements.reverse()) {
        stack.push([child, stepTo(step, child.name, "elements", element)]);
      }
      this.checkSize(element, file);
    }
    const uneven = alignment?.findUneven([...row.keys()].map((column) => this.columns[column]));
    if (uneven !== undefined) this.warnOfUneven(uneven, record, file);
    checkRowLength(row.values(), record, file);
    return JSON.stringify([...row]);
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
    for (const [column, values] of row) cells[column] = this.columns[column].repeats ? values : values[0];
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

  private childStep(step: Step, name: string, kind: "elements" | "attributes"): Step {
    const steps = (step[kind] ??= new Map<string, Step>());
    let childStep = steps.get(name);
    if (childStep === undefined) {
      childStep = new Step(`${step.path && `${step.path}/`}${kind === "attributes" ? "@" : ""}${name}`, step);
      steps.set(name, childStep);
      this.headerLength += childStep.path.length;
    }
    return childStep;
  }

  private checkNamespace({ uri, line, column }: XmlElement, { path }: Step, systemId: string): void {
    const ambiguity = this.plainNames.add(path, uri);
    if (ambiguity === null) return;
    const fault = `${ambiguity}, and both share a column; to tell them apart, use --field with --ns`;
    this.warn(new XmlError("ambiguous-name", fault, { systemId, line, column }));
  }

  private warnOfUneven({ path, parent }: ColumnStep, { line, column }: XmlElement, systemId: string): void {
    this.hasWarned = true;
    const list = shorten(parent?.path ?? "");
    const fault = `${shorten(path)} does not occur the same number of times in each ${list} of this record, so the values in their columns do not line up`;
    const remedy = `for a row for each, select ${list} instead; or use --as json`;
    this.warn(new XmlError("ambiguous-cell", `${fault}; ${remedy}`, { systemId, line, column }));
  }

  private checkSize({ line, column }: XmlElement, systemId: string): void {
    if (this.columns.length <= MOST_COLUMNS && this.headerLength <= LONGEST_HEADER) return;
    const excess = this.columns.length > MOST_COLUMNS ? "16,384 columns" : "16 Mi characters in its header";
    const fault = `--all-fields would need more than ${excess}; name those that you want with --field, or use --as json`;
    throw new XmlError("limit-exceeded", fault, { systemId, line, column });
  }
}
