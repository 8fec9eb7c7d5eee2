import { type Command, InvalidArgumentError, Option } from "commander";
import { createParser } from "@xmlpipe/parser";
import { BaseReceiver, DEFAULT_LIMITS, type Limits } from "@xmlpipe/receiver";
import { flagFor, UsageError } from "./failures";

export type Pairs = [name: string, value: string][];

/** The flags that every command has. */
export interface CommonFlags extends Partial<Limits> {
  readonly output?: string;
  readonly strict?: boolean;
  readonly encoding?: string;
  readonly parser: "scanner" | "saxes";
  readonly namespaces: boolean;
  readonly doctype: boolean;
  readonly fragment?: boolean;
  readonly loadExternal?: boolean;
  readonly allowFolder?: string[];
  readonly skipEntities?: boolean;
  readonly catalog?: string;
  readonly entity?: Pairs;
  readonly htmlEntities?: boolean;
  readonly recover?: boolean;
  readonly neverNested?: string[];
  readonly alwaysEmpty?: string[];
  readonly multipleDocuments?: boolean;
}

/** Reads a flag's value as a whole number. */
export function wholeNumber(text: string): number {
  if (/^(\d+|Infinity)$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}

/** Converts the value of `--indent`, a number or `tab`, to the white space for one level. */
export function parseIndent(text: string): string {
  if (text === "tab") return "\t";
  if (/^\d+$/.test(text) && Number(text) <= 64) return " ".repeat(Number(text));
  throw new InvalidArgumentError("It must be tab, or a whole number from 0 to 64.");
}

/** Returns the value of `--encoding`. Throws a UsageError if the parser does not know that encoding. */
export function knownEncoding(encoding: string): string {
  try {
    createParser(new BaseReceiver(), { encoding });
    return encoding;
  } catch {
    throw new UsageError(`--encoding is ${encoding}, which is not a known encoding`);
  }
}

/** Splits `NAME=VALUE`. A name may start with `{uri}`, which may have = in it. */
export function parsePair(text: string): [name: string, value: string] {
  const uriEnd = /^@?\{/.test(text) ? text.indexOf("}") : -1;
  const at = text.indexOf("=", uriEnd + 1);
  if (at <= 0) throw new InvalidArgumentError("It must have a name, then =, then a value.");
  return [text.slice(0, at), text.slice(at + 1)];
}

/** Splits `PATH=VALUE` at the first = that is outside brackets and quotes. */
export function parseAssignment(text: string): [path: string, value: string] {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/'[^']*'|"[^"]*"|\{[^}]*\}|[[\]()=]/g)) {
    if (token === "[" || token === "(") depth++;
    else if (token === "]" || token === ")") depth--;
    if (token === "=" && depth <= 0 && index > 0) return [text.slice(0, index), text.slice(index + 1)];
  }
  throw new InvalidArgumentError("It must have a path, then = outside brackets, then a value.");
}

/** Gathers the values of a `NAME=VALUE` flag that may be repeated. */
export function collectPairs(text: string, earlier: Pairs = []): Pairs {
  return [...earlier, parsePair(text)];
}

/** Gathers the values of a flag that may be repeated. */
export function collectValues(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** The flags of the commands that take paths. */
export interface PathFlags {
  readonly ns?: Pairs;
  readonly var?: Pairs;
  readonly exactNames?: boolean;
  readonly strictPaths?: boolean;
  /** Only `filter` has this flag. */
  readonly allowMissing?: boolean;
}

/** Adds the flags of `PathFlags`. */
export function addPathFlags(command: Command): Command {
  return command
    .option(
      "--ns <prefix=uri>",
      "bind a prefix for paths; others are looked up in the document",
      collectPairs,
    )
    .option(
      "--var <name=value>",
      "set the variable $name for paths; the value is always plain text",
      collectPairs,
    )
    .option("--exact-names", "let a plain name match only elements that have no prefix")
    .option(
      "--strict-paths",
      "read paths as XPath 1.0 does: a plain name is in no namespace, and only --ns binds a prefix",
    );
}

/** The `-o` flag. */
export function outputOption(): Option {
  return new Option(
    "-o, --output <file>",
    "write to this file, replacing it only on success; gzip if it ends in .gz or .svgz",
  );
}

/** Adds `--strict`, and examples to the help. */
export function addStrictAndExamples(command: Command, examples: string[]): Command {
  return command
    .optionsGroup("Options:")
    .option("--strict", "exit with 1 after a warning, and leave the output file as it was")
    .addHelpText("after", `\nExamples:\n${examples.map((example) => `  xmlpipe ${example}`).join("\n")}`);
}

/** Adds `--strict`, the examples, and the flags for parsing and limits. */
export function addParseFlags(command: Command, examples: string[]): Command {
  addStrictAndExamples(command, examples)
    .optionsGroup("Parsing:")
    .option("--encoding <name>", "override the declared encoding", knownEncoding)
    .addOption(
      new Option("--parser <name>", "the parser to use").choices(["scanner", "saxes"]).default("scanner"),
    )
    .option("--no-namespaces", "turn namespace processing off")
    .option("--no-doctype", "refuse a document that has a DOCTYPE; to remove it, use filter --strip-doctype")
    .option("--fragment", "accept several top-level elements and text")
    .option("--load-external", "read external DTDs and entities from the document's folder and below")
    .option(
      "--allow-folder <folder>",
      "read external DTDs and entities from this folder and below",
      collectValues,
    )
    .option("--catalog <file>", "find DTDs and schemas through this XML catalog")
    .option("--skip-entities", "skip references to entities that were not read")
    .option("--entity <name=text>", "define an entity as plain text", collectPairs)
    .option("--html-entities", "accept HTML's named characters, such as &nbsp;")
    .option("--recover", "repair the usual faults of damaged files, each with a warning")
    .option(
      "--never-nested <name>",
      "with --recover: this element cannot contain itself, so a new one closes the last",
      collectValues,
    )
    .option(
      "--always-empty <name>",
      "with --recover: this element has no content and no end tag, like HTML's br",
      collectValues,
    )
    .option("--multiple-documents", "accept documents that follow each other")
    .optionsGroup("Limits:");
  for (const [limit, value] of Object.entries<number>({ ...DEFAULT_LIMITS })) {
    command.option(`${flagFor(limit)} <n>`, `default: ${value}`, wholeNumber);
  }
  return command;
}
