import type { Hash } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { type Command, Option } from "commander";
import { addIfNew, printable, XmlError } from "@xmlpipe/core";
import { isSpecialFile } from "@xmlpipe/node";
import { UsageError } from "./failures";
import { type CommonFlags, outputOption } from "./flags";
import type { Input } from "./input";
import { writeToFile } from "./output";
import { type FileMatch, fileMatchesArgument, strayLinksIn } from "./patterns";
import type { Session } from "./session";

/** The flags that `filter` and `format` share. */
export interface RewriteFlags extends CommonFlags {
  readonly inPlace?: boolean;
  readonly outputEncoding?: string;
}

/** Adds the flags of `RewriteFlags`, and the argument for the files. */
export function addRewriteFlags(command: Command): Command {
  return command
    .addArgument(fileMatchesArgument("one file, or several with --in-place"))
    .option("--output-encoding <name>", "the output's encoding")
    .addOption(outputOption())
    .addOption(
      new Option("--in-place", "replace each file, on success and only if it changes").conflicts("output"),
    );
}

async function* hashed(chunks: AsyncIterable<Uint8Array>, hash: Hash): AsyncIterable<Uint8Array> {
  for await (const chunk of chunks) {
    hash.update(chunk);
    yield chunk;
  }
}

/** Transforms an input to the bytes of its output. */
type Job = (input: Input) => AsyncIterable<Uint8Array>;

/**
 * Returns a job's output, and a function to call afterwards that says whether the output equals the input. The XML is
 * compared uncompressed, since gzip may compress the same XML differently.
 */
async function runAndCompare(job: Job, input: Input): Promise<[AsyncIterable<Uint8Array>, () => boolean]> {
  // Loaded only here, so that other runs start sooner.
  const { createHash } = await import("node:crypto");
  const [before, after] = [createHash("sha256"), createHash("sha256")];
  const chunks = hashed(job({ ...input, source: hashed(input.source, before) }), after);
  return [chunks, () => before.digest().equals(after.digest())];
}

/** Prints the name of each input that a job would change. */
export async function listChanged(
  session: Session,
  matches: readonly FileMatch[],
  flags: RewriteFlags,
  job: Job,
): Promise<void> {
  const files = matches.map(({ file }) => file);
  for (const input of session.inputs(files, flags, false)) {
    const [chunks, isUnchanged] = await runAndCompare(job, input);
    try {
      for await (const _ of chunks);
      if (isUnchanged()) continue;
      session.noteBadXml();
      await session.print([`${printable(input.name)}\n`], flags);
    } catch (error) {
      session.report(error);
    }
  }
}

/** Removes files that were named twice, or also through a link. Applying an edit twice could give another result. */
function withoutAliases(files: readonly string[]): string[] {
  const seen = new Set<string>();
  return files.filter((file) => addIfNew(seen, existsSync(file) ? realpathSync.native(file) : file));
}

/** Runs a job on the one input, or with `--in-place` on each. */
export async function rewrite(
  session: Session,
  matches: readonly FileMatch[],
  flags: RewriteFlags,
  job: Job,
): Promise<void> {
  const files = matches.map(({ file }) => file);
  if (flags.inPlace !== true) {
    if (files.length > 1) {
      throw new UsageError("there is more than one file; to change each, pass --in-place");
    }
    const [input] = session.inputs(files, flags);
    return session.print(job(input), flags, true);
  }
  if (files.length === 0 || files.includes("-")) {
    throw new UsageError("--in-place needs files, and not standard input");
  }
  const strayLinks = strayLinksIn(matches);
  const inside = files.filter((file) => !strayLinks.has(file));
  for (const file of files.filter((each) => strayLinks.has(each))) {
    const fault = "this link leads out of the pattern's folder, and was skipped; to change it, pass its name";
    session.warn(new XmlError("stray-link", fault, { systemId: file }));
  }
  if (inside.length === 0) return;
  for (const input of session.inputs(withoutAliases(inside), flags, false)) {
    // This is outside the `try`, so that a mistake in the command line ends the whole run.
    const [chunks, isUnchanged] = await runAndCompare(job, input);
    try {
      if (isSpecialFile(input.name)) {
        throw new UsageError(`cannot replace ${input.name}: it is not a regular file`);
      }
      await writeToFile(chunks, input.name, session, { isUnchanged });
    } catch (error) {
      session.report(error);
    }
  }
}
