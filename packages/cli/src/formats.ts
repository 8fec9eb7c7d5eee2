import { printable, type XmlElement, XmlSerializer } from "@xmlpipe/pipeline";
import type { Csv } from "./csv";
import { UsageError } from "./failures";
import { type Cell, type Fields, textOf } from "./fields";
import type { Line } from "./pauses";

export type Format = "xml" | "json" | "text" | "csv";
export type Match = XmlElement | string;

/** JSON on one line, with the control characters that JSON leaves raw escaped too. */
export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\x7F-\x9F\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const cellText = (cell: Cell): string => (Array.isArray(cell) ? toJson(cell) : (cell ?? ""));

const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const tabbedRow = (cells: Cell[]): string =>
  cells.map((cell) => cellText(cell).replace(/[\\\t\n\r]/g, (found) => ESCAPES[found])).join("\t");

const MARKUP: Record<string, string | undefined> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };
const escapeText = (text: string): string =>
  text.replace(/[&<>]|(?![\t\n\x7F-\x9F])\p{Cc}/gu, (found) => MARKUP[found] ?? `&#${found.charCodeAt(0)};`);

/** A large record stays in bytes, which are outside the heap that it may nearly fill. */
function xmlLine(element: XmlElement): Line {
  const chunks: Uint8Array[] = [];
  element.sendTo(new XmlSerializer((chunk) => chunks.push(chunk)));
  return chunks.length === 1 ? Buffer.from(chunks[0]).toString() : chunks;
}

/** The flags that shape JSON. */
export interface JsonFlags {
  readonly mixed?: "text" | "xml" | "parts";
  readonly array?: string[];
  readonly wrap?: boolean;
}

export const asksForJson = ({ mixed, array, wrap }: JsonFlags): boolean =>
  (mixed ?? array ?? wrap) !== undefined;

const wrapped = (record: XmlElement, value: unknown, { wrap }: JsonFlags): unknown =>
  wrap === true ? { [record.name]: value } : value;

/** The flags that shape the output. */
export interface FormatFlags extends JsonFlags {
  readonly withFile?: boolean;
}

/** A line with its file's name in front. */
function afterName(file: string, line: Line): Line {
  const start = `${printable(file)}:`;
  return typeof line === "string" ? start + line : [Buffer.from(start), ...line];
}

/** How to print matches. */
export interface Formatter {
  readonly header: string | null;
  readonly line: (match: Match, file: string) => Line;
}

function wholeFormatter(format: Format, csv: Csv, flags: FormatFlags): Formatter {
  const { withFile = false } = flags;
  const options = { mixed: flags.mixed, arrays: flags.array };
  const named = (file: string, line: Line): Line => (withFile ? afterName(file, line) : line);
  const lines: Record<Format, Formatter["line"]> = {
    xml: (match, file) => named(file, typeof match === "string" ? escapeText(match) : xmlLine(match)),
    json(match, file) {
      const value = typeof match === "string" ? match : wrapped(match, match.toObject(options), flags);
      return toJson(withFile ? { file, value } : value);
    },
    text: (match, file) => named(file, textOf(match)),
    csv: (match, file) => csv.row(withFile ? [file, textOf(match)] : [textOf(match)]),
  };
  return { header: format !== "csv" ? null : withFile ? "file,value" : "value", line: lines[format] };
}

function fieldFormatter(format: Format, csv: Csv, fields: Fields, flags: FormatFlags): Formatter {
  if ((flags.mixed ?? flags.array) !== undefined) {
    throw new UsageError(
      "--mixed and --array are for whole records; a field is text, and NAME[]=PATH is an array",
    );
  }
  if (format === "xml") throw new UsageError("--field needs --as json, csv or text");
  const { withFile = false } = flags;
  if (withFile && fields.names.includes("file")) {
    throw new UsageError("--with-file makes the field file, so --field file needs another name");
  }
  const names = withFile ? ["file", ...fields.names] : fields.names;
  return {
    header: format === "csv" ? csv.row(names) : null,
    line(match, file) {
      const record = match as XmlElement;
      const cells = fields.cellsOf(record);
      if (withFile) cells.unshift(file);
      if (format === "json") {
        return toJson(wrapped(record, Object.fromEntries(names.map((name, i) => [name, cells[i]])), flags));
      }
      return format === "csv" ? csv.row(cells.map(cellText)) : tabbedRow(cells);
    },
  };
}

/** The formatter for whole matches, or for their fields if there are any. */
export function formatter(format: Format, csv: Csv, fields: Fields, flags: FormatFlags): Formatter {
  if (format !== "json" && asksForJson(flags)) {
    throw new UsageError("--mixed, --array and --wrap need --as json");
  }
  const { header, line } =
    fields.names.length === 0
      ? wholeFormatter(format, csv, flags)
      : fieldFormatter(format, csv, fields, flags);
  return {
    header,
    line(match, file) {
      try {
        return line(match, file);
      } catch (error) {
        // This is how V8 refuses a string that is too long, and JSON that is too deep.
        if (!(error instanceof RangeError)) throw error;
        const what = typeof match === "string" ? "a value" : `the record on line ${match.line}`;
        throw new UsageError(`${what} is too deep or too large to print as ${format}; select smaller parts`);
      }
    },
  };
}
