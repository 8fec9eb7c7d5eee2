import { printable } from "../lexical/strings";
import type { XmlErrorCode } from "./codes";

/** A place in a document. Lines and columns count from 1, columns in UTF-16 code units; -1 is unknown. */
export interface Location {
  /** The file name or URI, if there is one. */
  readonly systemId: string | null;
  /** The line, from 1. */
  readonly line: number;
  /** The column, from 1. */
  readonly column: number;
}

/** An option that would avoid an error. It is given as data, so that a program can suggest it in its own words. */
export interface Remedy {
  /** The option or limit, such as `fragment` or `maxDepth`. */
  readonly option: string;
  /** The value to give the option, if that is known. */
  readonly value?: string | boolean;
  /** The words before the advice in a message, such as "to read several,". */
  readonly lead: string;
}

/** The details of a validation error. */
export interface FaultDetails {
  /** The element or attribute that the message names, such as `/invoice/line[3]/@amount`. */
  readonly path: string;
  /** The text that is wrong. */
  readonly value?: string;
  /** The facet that the value violates, such as `maxLength`. */
  readonly facet?: string;
  /** The names that are allowed at this place, the required ones first. Attribute names start with `@`. */
  readonly expected?: readonly string[];
}

function adviceFor({ option, value, lead }: Remedy): string {
  if (value === false) return `${lead} turn \`${option}\` off`;
  if (typeof value === "string") return `${lead} set \`${option}\` to ${value}`;
  return `${lead} ${option.startsWith("max") ? "raise" : "set"} \`${option}\``;
}

/**
 * The class of all xmlpipe's errors and warnings. `message` is `file:line:column: reason`, without unknown parts.
 *
 * A column counts UTF-16 code units. From JavaScript, a number or a boolean is accepted wherever text is expected;
 * any other wrong value throws `bad-argument` or `bad-option`.
 */
export class XmlError extends Error {
  /** A stable kebab-case name for the kind of failure. A stage of your own may use any other. */
  readonly code: XmlErrorCode | (string & {});
  /** The cause and, where there is one, the remedy, without the position. */
  readonly reason: string;
  /** The cause alone: `reason` without the advice from `remedies`. */
  readonly fault: string;
  /** The options that would avoid this error. */
  readonly remedies: readonly Remedy[];
  /** The document or external entity in which the error occurred. */
  readonly systemId: string | null;
  /** From 1, or -1 if unknown. */
  readonly line: number;
  /** From 1, or -1 if unknown. */
  readonly column: number;
  /** The source line with a caret under the error, if the parser still had that line. */
  readonly excerpt: string | null;
  /** The details of a validation error, as data. */
  declare readonly details?: FaultDetails;

  constructor(
    code: XmlError["code"],
    fault: string,
    details: Partial<Location> & {
      excerpt?: string | null;
      cause?: unknown;
      remedies?: readonly Remedy[];
    } = {},
  ) {
    const { systemId = null, line = -1, column = -1, excerpt = null, remedies = [] } = details;
    const reason = [fault, ...remedies.map(adviceFor)].join("; ");
    const place = [systemId, line > 0 && line, line > 0 && column > 0 && column].filter(Boolean).join(":");
    super(
      printable(place === "" ? reason : `${place}: ${reason}`),
      "cause" in details ? { cause: details.cause } : undefined,
    );
    this.name = "XmlError";
    this.code = code;
    this.reason = printable(reason);
    this.fault = printable(fault);
    this.remedies = remedies;
    this.systemId = systemId;
    this.line = line;
    this.column = column;
    this.excerpt = excerpt;
  }

  /** The name and message, followed by the excerpt. */
  override toString(): string {
    return this.excerpt === null ? super.toString() : `${super.toString()}\n${this.excerpt}`;
  }
}
