// Windows' shells pass a pattern on as it is typed, and not every other shell knows `**`.
import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { Argument } from "commander";
import type * as Globby from "tinyglobby";
import { forgetLastStat } from "@xmlpipe/pipeline/internal";
import { UsageError } from "./failures";

/** The files that a name stands for, in order. Only `*` and `**` are special, since folders often have brackets in their names. */
function expand(name: string): string[] {
  if (!name.includes("*") || existsSync(name)) return [name];
  forgetLastStat();
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs have no pattern, and start sooner without it
  const { convertPathToPattern, globSync } = require("tinyglobby") as typeof Globby;
  // No file's name has a NUL, so that can stand in while the rest is escaped.
  const pattern = convertPathToPattern(name.replaceAll("*", "\0")).replaceAll("\0", "*");
  const files = globSync(pattern, {
    absolute: isAbsolute(name),
    expandDirectories: false,
    caseSensitiveMatch: process.platform !== "win32",
  });
  if (files.length === 0) throw new UsageError(`cannot read ${name}: no file matches that pattern`);
  // Alone, this name would stand for standard input.
  return files.sort().map((file) => (file === "-" ? "./-" : file));
}

/** The argument for any number of files. */
export function filesArgument(help = "default: standard input", label = "[FILE...]"): Argument {
  return new Argument(label, `${help}; * and ** match names and folders`).argParser(
    (name, files: string[] | undefined = []) => {
      for (const file of expand(name)) files.push(file);
      return files;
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
