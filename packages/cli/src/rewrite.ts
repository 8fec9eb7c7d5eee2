import type { Hash } from "node:crypto";
import { type Command, Option } from "commander";
import { isSpecial } from "@xmlpipe/files";
import { UsageError } from "./failures";
import { type CommonFlags, outputOption } from "./flags";
import type { Input } from "./input";
import { writeToFile } from "./output";
import type { Session } from "./session";

/** The flags of the commands that make one document of another. */
export interface RewriteFlags extends CommonFlags {
  readonly inPlace?: boolean;
  readonly outputEncoding?: string;
}

/** Adds those flags, and the files. */
export function addRewriteFlags(command: Command): Command {
  return command
    .argument("[FILE...]", "one file, or several with --in-place")
    .option("--output-encoding <name>", "write this encoding")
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

/** Runs a job on the one input, or with `--in-place` on each. */
export async function rewrite(
  session: Session,
  files: readonly string[],
  flags: RewriteFlags,
  job: (input: Input) => AsyncIterable<Uint8Array>,
): Promise<void> {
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
  // Loaded only here, so that other runs start sooner.
  const { createHash } = await import("node:crypto");
  for (const input of session.inputs(files, flags, false)) {
    // Digests of the XML, since gzip may pack the same XML in another way.
    const [before, after] = [createHash("sha256"), createHash("sha256")];
    // A mistake in the command line shows here, and ends the run.
    const chunks = hashed(job({ ...input, source: hashed(input.source, before) }), after);
    try {
      if (isSpecial(input.name)) {
        throw new UsageError(`cannot replace ${input.name}: it is not a regular file`);
      }
      await writeToFile(chunks, input.name, session, {
        isUnchanged: () => before.digest().equals(after.digest()),
      });
    } catch (error) {
      session.report(error);
    }
  }
}
