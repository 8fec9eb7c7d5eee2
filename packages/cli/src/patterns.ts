// Expands `*` and `**` in file arguments. Windows' shells do not expand patterns, and not every other shell knows
// `**`.
import { type Dirent, existsSync, lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, parse, relative, sep } from "node:path";
import { Argument } from "commander";
import { toFileError, UsageError } from "./failures";

const IS_WINDOWS = process.platform === "win32";

/** The error codes for a path that does not exist, and so simply does not match. */
const MISSING = ["ENOENT", "ENOTDIR", "ELOOP"];

/**
 * Calls `look`, and returns undefined if the path does not exist. Other errors are thrown, so that no file is skipped
 * silently.
 */
function unlessMissing<T>(path: string, look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (MISSING.includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw toFileError(error, "read", path);
  }
}

/** Returns a function that lists a folder. The folder is read at the first call only. */
function lazyListing(folder: string): () => Dirent[] {
  let entries: Dirent[] | undefined;
  return () => (entries ??= unlessMissing(folder, () => readdirSync(folder, { withFileTypes: true })) ?? []);
}

/** The entries whose names match one part of a pattern. As in a shell, `*` does not match a leading dot. */
function matching(entries: readonly Dirent[], part: string): Dirent[] {
  const pieces = part.split(/\*+/).map((piece) => piece.replace(/[^\p{L}\p{N}]/gu, escaped));
  const fits = new RegExp(
    `^${part.startsWith(".") ? "" : "(?!\\.)"}${pieces.join(".*")}$`,
    IS_WINDOWS ? "isu" : "su",
  );
  return entries.filter(({ name }) => fits.test(name));
}

const escaped = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16) ?? ""}}`;

/** The files below `path` that match the remaining parts of a pattern. `**` does not follow links to folders. */
function* filesUnder(path: string, parts: readonly string[], listing = lazyListing(path)): Iterable<string> {
  if (parts.length === 0) {
    // A broken link counts, so that reading it gives the error.
    const stats = unlessMissing(path, () => statSync(path)) ?? unlessMissing(path, () => lstatSync(path));
    if (stats?.isFile() === true || stats?.isSymbolicLink() === true) yield path;
    return;
  }
  const [part, ...rest] = parts;
  if (part === "**") {
    // `**` may match no folder at all, so the rest of the pattern is tried here too, on the same listing.
    yield* filesUnder(path, rest.length === 0 ? ["*"] : rest, listing);
    for (const entry of matching(listing(), "*")) {
      if (entry.isDirectory()) yield* filesUnder(join(path, entry.name), parts);
    }
  } else {
    const names = part.includes("*") ? matching(listing(), part).map(({ name }) => name) : [part];
    for (const name of names) yield* filesUnder(join(path, name), rest);
  }
}

/**
 * Expands a pattern to a sorted list of files. Only `*` and `**` are special, since folders often have brackets in
 * their names.
 */
function expand(name: string): string[] {
  if (!name.includes("*") || existsSync(name)) return [name];
  const { root } = parse(name);
  const parts = name.slice(root.length).split(IS_WINDOWS ? /[/\\]/ : "/");
  // As in a shell, a last slash asks for folders.
  const files = [...new Set(parts.at(-1) === "" ? [] : filesUnder(root || ".", parts))].map((file) =>
    file.replaceAll(sep, "/"),
  );
  if (files.length === 0) throw new UsageError(`cannot read ${name}: no file matches that pattern`);
  // A file named "-" must not be taken for standard input.
  return files.sort().map((file) => (file === "-" ? "./-" : file));
}

/** Whether `file` is a symbolic link to a file outside the folder that the pattern starts in. */
function pointsOutside(file: string, pattern: string): boolean {
  if (!lstatSync(file).isSymbolicLink() || !existsSync(file)) return false;
  const folder = dirname(`${pattern.slice(0, pattern.indexOf("*"))}_`);
  const path = relative(realpathSync.native(folder), realpathSync.native(file));
  return isAbsolute(path) || path.startsWith(`..${sep}`);
}

/** A file, and the name or pattern on the command line that gave it. */
export interface FileMatch {
  readonly file: string;
  readonly argument: string;
}

/** The links that a `**` pattern found and that point outside its folder, except those that a later argument names. */
export function strayLinksIn(matches: readonly FileMatch[]): Set<string> {
  const strayLinks = new Set<string>();
  for (const { file, argument } of matches) {
    if (argument.includes("**") && pointsOutside(file, argument)) strayLinks.add(file);
  }
  for (const { file, argument } of matches) if (file === argument) strayLinks.delete(file);
  return strayLinks;
}

const PATTERN_HELP = "in a name, * matches any text and ** any folders";

/** The argument for any number of files. Its value is an array of their names. */
export function filesArgument(help = "default: standard input", label = "[FILE...]"): Argument {
  return new Argument(label, `${help}; ${PATTERN_HELP}`).argParser(
    (argument, files: string[] | undefined = []) => {
      for (const file of expand(argument)) files.push(file);
      return files;
    },
  );
}

/** Like `filesArgument`, but its value is an array of `FileMatch`, which `strayLinksIn` needs. */
export function fileMatchesArgument(help: string): Argument {
  return new Argument("[FILE...]", `${help}; ${PATTERN_HELP}`).argParser(
    (argument, matches: FileMatch[] | undefined = []) => {
      for (const file of expand(argument)) matches.push({ file, argument });
      return matches;
    },
  );
}

/** The argument for one file. */
export function fileArgument(): Argument {
  return new Argument("[FILE]", "default: standard input").argParser((name) => {
    const files = expand(name);
    if (files.length > 1) {
      throw new UsageError(`this command reads one file, and ${name} matches ${files.length}`);
    }
    return files[0];
  });
}
