import { XmlError } from "@xmlpipe/pipeline";
import { trimSpace } from "@xmlpipe/pipeline/internal";
import type { Cell } from "./fields";

/** The flags that change the value of a field. */
export interface CellFlags {
  readonly trim?: boolean;
  readonly join?: string;
}

/** The function that does what those flags say to a cell. */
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
