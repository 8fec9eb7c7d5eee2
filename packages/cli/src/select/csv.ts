import { needsJsonEscape, toJson } from "../json/to-json";
import type { Cell } from "./fields";

const FORMULA_START = /^(\s*[=+@\uFF1D\uFF0B\uFF0D\uFF20-]|[\t\r])/;
/** A number as people and programs spell it, with any country's marks for groups and fractions. */
const NUMBER =
  /^\s*[+-]?(?=[.,]?\d)(\d*|\d{1,3}([.,'\u2019 \u00A0\u202F]\d{2,3})+)([.,]\d*)?(e[+-]?\d+)?%?\s*$/i;

const isFormula = (text: string): boolean => FORMULA_START.test(text) && !NUMBER.test(text);

/** Makes CSV rows. An apostrophe keeps a spreadsheet from running a cell as a formula; a number needs none. */
export class Csv {
  /** How many cells got an apostrophe. */
  guarded = 0;

  constructor(
    private readonly guards: boolean,
    /** Whether the user has asked for semicolons within cells. */
    private readonly joinsBySemicolons = false,
  ) {}

  /** A list of values is written as JSON. */
  row(cells: readonly Cell[]): string {
    let row = "";
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      if (i > 0) row += ",";
      if (cell !== null) row += typeof cell === "string" ? this.cell(cell) : this.list(cell);
    }
    // A lone empty cell is quoted, as readers skip blank lines.
    return row || '""';
  }

  private list(values: readonly string[]): string {
    if (values.length === 0) return "[]";
    return values.some(needsJsonEscape) ? this.cell(toJson(values)) : `"[""${values.join('"",""')}""]"`;
  }

  private cell(text: string): string {
    if (this.guards && isFormula(text)) {
      this.guarded++;
      text = `'${text}`;
    }
    // Some spreadsheets split cells at semicolons or tabs, so such cells are quoted. If the user joins by semicolons,
    // those need quotes only where a part looks like a formula.
    const maySplit = text.includes(";") && (!this.joinsBySemicolons || text.split(";").some(isFormula));
    return maySplit || /[",\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  }
}
