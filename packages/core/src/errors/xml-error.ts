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

/** An option that would get past a fault, as data, so that a program can offer it in its own words. */
export interface Remedy {
  /** The option or limit, such as `fragment` or `maxDepth`. */
  readonly option: string;
  /** The value to give it, where the fault shows which. */
  readonly value?: string | boolean;
  /** The words that lead up to it in a message, such as "to read several,". */
  readonly lead: string;
}

/** The parts of a fault of validation. */
export interface FaultDetails {
  /** The element or attribute that the message names, such as `/invoice/line[3]/@amount`. */
  readonly path: string;
  /** The text that is wrong. */
  readonly value?: string;
  /** The facet that it breaks, such as `maxLength`. */
  readonly facet?: string;
  /** The names that could stand there, the required ones first. An attribute's has `@` in front. */
  readonly expected?: readonly string[];
}

function adviceFor({ option, value, lead }: Remedy): string {
  if (value === false) return `${lead} turn \`${option}\` off`;
  if (typeof value === "string") return `${lead} set \`${option}\` to ${value}`;
  return `${lead} ${option.startsWith("max") ? "raise" : "set"} \`${option}\``;
}

/** Every failure and warning of xmlpipe's own. `message` is `file:line:column: reason`, with the parts that are known. */
export class XmlError extends Error {
  /** A stable kebab-case name for the kind of failure. A stage of your own may use any other. */
  readonly code: XmlErrorCode | (string & {});
  /** The cause and, where there is one, the remedy, without the position. */
  readonly reason: string;
  /** `reason` without what it says of `remedies`. */
  readonly fault: string;
  /** The options that would get past the fault. */
  readonly remedies: readonly Remedy[];
  /** The document or external entity in which it happened. */
  readonly systemId: string | null;
  /** From 1, or -1 if unknown. */
  readonly line: number;
  /** From 1, or -1 if unknown. */
  readonly column: number;
  /** The source line with a caret under the fault, if the parser still had it. */
  readonly excerpt: string | null;
  /** For a fault that validation has found: its parts, as data. */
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
