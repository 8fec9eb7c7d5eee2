import { getSystemErrorMap } from "node:util";
import { printable, type Remedy, XmlError } from "@xmlpipe/core";
import { DEFAULT_LIMITS } from "@xmlpipe/receiver";

export const BAD_XML = 1;
export const BAD_USAGE = 2;

/** A mistake in the command line, or a file that cannot be used. */
export class UsageError extends Error {}

/** Thrown when the command declines to write a file, though the command line is correct. */
export class WriteRefusal extends Error {
  constructor(file: string, reason: string) {
    super(`${file} was not written, because ${reason}`);
  }
}

/** `--max-depth` for `maxDepth`. */
export const flagFor = (option: string): string =>
  `--${option.replace(".", "-").replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

/** The flags that are not simply named after their option. */
const FLAGS: Record<string, string | undefined> = {
  allowFolder: "--allow-folder FOLDER",
  catalog: "--catalog FILE",
  encoding: "--encoding NAME",
  entities: "--entity NAME=TEXT",
  ordered: "--ordered NAME",
  record: "--record NAME",
  resolveEntity: "--load-external",
  root: "--root NAME",
  prefixes: "--ns PREFIX=URI",
  variables: "--var NAME=VALUE",
};

/** Words a remedy in terms of flags: the option `recover` becomes "pass --recover". */
function adviceFor({ option, value, lead }: Remedy): string {
  if (option === "invalidCharacters") return `${lead} use the library, which has the option ${option}`;
  if (option in DEFAULT_LIMITS) return `${lead} raise it with ${flagFor(option)} N`;
  if (option === "namespaces") return `${lead} pass --no-namespaces`;
  if (option === "allowDoctype") return `${lead} leave out --no-doctype`;
  if (value === false) return `${lead} leave out ${flagFor(option)}`;
  const flag = typeof value === "string" ? `${flagFor(option)} ${value}` : (FLAGS[option] ?? flagFor(option));
  return `${lead} pass ${flag}`;
}

/**
 * An error's message, with flags in place of the library's options. `label`, such as "warning: ", goes between the
 * position and the cause.
 */
export function messageOf(error: XmlError, label = ""): string {
  const { code, fault, remedies, systemId, line, column } = error;
  const reason = label + [fault, ...remedies.map(adviceFor)].join("; ");
  return new XmlError(code, reason, { systemId, line, column }).message;
}

/** Converts an operating system error to a UsageError, "cannot VERB FILE: …". Returns any other error unchanged. */
export function toFileError(error: unknown, verb: string, file: string): unknown {
  const { errno, syscall } = error as Partial<NodeJS.ErrnoException>;
  if (errno === undefined || syscall === undefined) return error;
  return new UsageError(`cannot ${verb} ${file}: ${getSystemErrorMap().get(errno)?.[1] ?? `error ${errno}`}`);
}

/** The message and the exit status for an error. An unexpected error, which is not the user's mistake, is rethrown. */
export function describeError(error: unknown): { message: string; status: number } {
  if (error instanceof UsageError || error instanceof WriteRefusal) {
    const status = error instanceof UsageError ? BAD_USAGE : BAD_XML;
    return { message: `xmlpipe: ${printable(error.message)}\n`, status };
  }
  if (!(error instanceof XmlError)) throw error;
  const usage = ["bad-option", "bad-path", "file-conflict"].includes(error.code);
  const message = messageOf(error);
  const lines = [usage ? `xmlpipe: ${message}` : message, error.excerpt].filter((line) => line !== null);
  return {
    message: `${lines.join("\n")}\n`,
    status: usage || error.code === "bad-schema" ? BAD_USAGE : BAD_XML,
  };
}
