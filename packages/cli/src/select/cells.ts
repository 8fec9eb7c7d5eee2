import { hasRoomForText, heapFullMessage, LONGEST_STRING, trimSpace, XmlError } from "@xmlpipe/core";
import type { XmlElement } from "@xmlpipe/tree";
import type { Cell } from "./fields";

/** The flags that change the value of a field. */
export interface CellFlags {
  readonly trim?: boolean;
  readonly join?: string;
}

/** Returns a function that applies `--trim` and `--join` to a cell. */
export function cellChanger(
  { join, trim }: CellFlags,
  warn: (warning: XmlError) => void,
): (cell: Cell) => Cell {
  let hasWarned = false;
  return (cell) => {
    if (!Array.isArray(cell)) return trim === true && cell !== null ? trimSpace(cell) : cell;
    const values = trim === true ? cell.map((value) => trimSpace(value)) : cell;
    if (join === undefined) return values;
    if (!hasWarned && join !== "" && values.some((value) => value.includes(join))) {
      hasWarned = true;
      const fault = `a value has the separator "${join}" in it, so its field cannot be split again; choose another for --join`;
      warn(new XmlError("ambiguous-cell", fault));
    }
    return values.join(join);
  };
}

/**
 * Throws if a record's cells are too long for one row. Nested elements repeat their text, so a row can be far longer
 * than its record.
 */
export function checkRowLength(cells: Iterable<Cell>, { line, column }: XmlElement, systemId: string): void {
  let length = 0;
  for (const cell of cells) {
    length += Array.isArray(cell) ? cell.reduce((sum, value) => sum + value.length, 0) : (cell?.length ?? 0);
  }
  // Escaping can double the length.
  const isTooLong = 2 * length > LONGEST_STRING;
  if (!isTooLong && hasRoomForText(length, 3)) return;
  const fault = isTooLong
    ? "the row for this record is too long for a string"
    : heapFullMessage("the row for this record");
  throw new XmlError("limit-exceeded", `${fault}; or select smaller elements`, { systemId, line, column });
}
