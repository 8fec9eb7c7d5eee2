import { printable, XmlError } from "@xmlpipe/core";
import type { MarkupMatch, ObjectMatch } from "@xmlpipe/select";
import { XmlSerializer } from "@xmlpipe/serializer";
import type { XmlElement } from "@xmlpipe/tree";
import { flagFor, UsageError } from "../failures";
import { type JsonFlags, recordFlagIn } from "../json-flags";
import { toJson } from "../json/to-json";
import type { Line } from "../pauses";
import { AllFields } from "./all-fields";
import { cellChanger, type CellFlags, checkRowLength } from "./cells";
import type { Csv } from "./csv";
import { type Cell, type Fields, textOf } from "./fields";

export type Format = "xml" | "json" | "text" | "csv";
/**
 * For JSON, a whole element arrives as an ObjectMatch, and for XML usually as a MarkupMatch. Other elements are trees,
 * and values are strings.
 */
export type Match = XmlElement | ObjectMatch | MarkupMatch | string;

const cellText = (cell: Cell): string => (Array.isArray(cell) ? toJson(cell) : (cell ?? ""));

const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };
const tabbedRow = (cells: Cell[]): string =>
  cells.map((cell) => cellText(cell).replace(/[\\\t\n\r]/g, (found) => ESCAPES[found])).join("\t");

const MARKUP: Record<string, string | undefined> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };
const escapeText = (text: string): string =>
  text.replace(/[&<>]|(?![\t\n\x7F-\x9F])\p{Cc}/gu, (found) => MARKUP[found] ?? `&#${found.charCodeAt(0)};`);

/** Keeps the XML as bytes, which are outside the JavaScript heap. A large record may nearly fill the heap already. */
function xmlLine(match: XmlElement | MarkupMatch): Line {
  if ("pieces" in match) return match.pieces?.() ?? [];
  const chunks: Uint8Array[] = [];
  match.sendTo(new XmlSerializer((chunk) => chunks.push(chunk)));
  return chunks;
}

const wrapped = (name: string, value: unknown, { wrap }: JsonFlags): unknown =>
  wrap === true ? { [name]: value } : value;

/** The flags that shape the output. */
export interface FormatFlags extends JsonFlags, CellFlags {
  readonly withFile?: boolean;
  readonly allFields?: boolean;
}

/** A line with its file's name in front. */
function afterName(file: string, line: Line): Line {
  const start = `${printable(file)}:`;
  return typeof line === "string" ? start + line : [Buffer.from(start), ...line];
}

type Batches = AsyncIterable<string | Uint8Array>;

/** How to print matches. */
export interface Formatter {
  readonly header: string | null;
  readonly line: (match: Match, file: string) => Line;
  /** An optional last pass. `--all-fields` uses it to turn the buffered rows into CSV. */
  readonly finish?: (lines: Batches) => Batches;
}

/** What all formatters work with. */
interface FormatContext {
  readonly format: Format;
  readonly flags: FormatFlags;
  readonly csv: Csv;
  readonly warn: (warning: XmlError) => void;
}

function wholeFormatter({ csv, flags, format, warn }: FormatContext): Formatter {
  if (flags.join !== undefined) throw new UsageError("--join needs --field NAME[]=PATH or --all-fields");
  if (format === "xml" && flags.trim === true) throw new UsageError("--trim needs --as json, csv or text");
  const { withFile = false } = flags;
  const change = cellChanger(flags, warn);
  const text = (match: Match): string => change(textOf(match as XmlElement | string)) as string;
  const named = (file: string, line: Line): Line => (withFile ? afterName(file, line) : line);
  let hasWarned = false;
  const lines: Record<Format, Formatter["line"]> = {
    xml: (match, file) =>
      named(file, typeof match === "string" ? escapeText(match) : xmlLine(match as XmlElement | MarkupMatch)),
    json(match, file) {
      const value =
        typeof match === "object" && "key" in match ? wrapped(match.key, match.value, flags) : text(match);
      return toJson(withFile ? { file, value } : value);
    },
    text: (match, file) => named(file, text(match)),
    csv(match, file) {
      if (typeof match === "object") hasWarned ||= warnIfPartsLost(match as XmlElement, file, warn);
      return csv.row(withFile ? [file, text(match)] : [text(match)]);
    },
  };
  return { header: format !== "csv" ? null : withFile ? "file,value" : "value", line: lines[format] };
}

/**
 * Warns if a record has attributes or child elements, which a single cell of text cannot show. Returns whether it
 * warned.
 */
function warnIfPartsLost(record: XmlElement, systemId: string, warn: FormatContext["warn"]): boolean {
  const { attributes, column, line, name } = record;
  const hasAttributes = Object.keys(attributes).length > 0;
  if (!hasAttributes && record.elements.length === 0) return false;
  const fault = `the row for <${name}> has only its text, ${hasAttributes ? "without its attributes" : "run together"}`;
  const remedies = [{ option: "allFields", lead: "to get a column for each part," }];
  warn(new XmlError("left-out", fault, { systemId, line, column, remedies }));
  return true;
}

function fieldFormatter({ csv, flags, format, warn }: FormatContext, fields: Fields): Formatter {
  const flag = recordFlagIn(flags);
  if (flag !== undefined) {
    throw new UsageError(
      `${flagFor(flag)} is for whole records; a field is text, and NAME[]=PATH is an array`,
    );
  }
  if (format === "xml") throw new UsageError("--field needs --as json, csv or text");
  const { withFile = false } = flags;
  if (withFile && fields.names.includes("file")) {
    throw new UsageError("--with-file makes the field file, so --field file needs another name");
  }
  const names = withFile ? ["file", ...fields.names] : fields.names;
  const change = cellChanger(flags, warn);
  return {
    header: format === "csv" ? csv.row(names) : null,
    line(match, file) {
      const record = match as XmlElement;
      const found = fields.cellsOf(record);
      checkRowLength(found, record, file);
      const cells = found.map(change);
      if (withFile) cells.unshift(file);
      if (format === "json") {
        return toJson(
          wrapped(record.name, Object.fromEntries(names.map((name, i) => [name, cells[i]])), flags),
        );
      }
      return format === "csv" ? csv.row(cells) : tabbedRow(cells);
    },
  };
}

function allFieldsFormatter({ csv, flags, format, warn }: FormatContext): Formatter {
  if (format !== "csv") {
    throw new UsageError("--all-fields needs --as csv; JSON has all of a record without it");
  }
  const all = new AllFields(flags.withFile === true, warn);
  const change = cellChanger(flags, warn);
  return {
    header: null,
    line: (match, file) => all.lineFor(match as XmlElement, file),
    finish: (lines) => all.table(lines, (cells) => csv.row(cells.map(change))),
  };
}

/** The formatter for whole matches, or for their fields if there are any. */
export function formatter(context: FormatContext, fields: Fields): Formatter {
  const { flags, format } = context;
  const flag = recordFlagIn(flags) ?? (flags.wrap && "wrap");
  if (format !== "json" && flag) throw new UsageError(`${flagFor(flag)} needs --as json`);
  const make =
    flags.allFields === true ? allFieldsFormatter : fields.names.length > 0 ? fieldFormatter : wholeFormatter;
  const { line, ...rest } = make(context, fields);
  return {
    ...rest,
    line(match, file) {
      try {
        return line(match, file);
      } catch (error) {
        // V8 throws a RangeError for a string that is too long, and for JSON that is too deep.
        if (!(error instanceof RangeError)) throw error;
        const what = typeof match === "string" ? "a value" : `the record on line ${match.line}`;
        throw new UsageError(`${what} is too deep or too large to print as ${format}; select smaller parts`);
      }
    },
  };
}
