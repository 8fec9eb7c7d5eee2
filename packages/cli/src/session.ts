import { BAD_XML, explain, StrictFailure } from "./failures";
import type { CommonFlags, PathFlags } from "./flags";
import { type Input, inputFor } from "./input";
import { type Chunks, writeToFile, writeToStdout } from "./output";
import { PathWatch } from "./path-watch";
import type { Streams } from "./terminal";
import { Warnings } from "./warnings";

/** One run of the command: its streams, its warnings and its exit status. */
export class Session {
  readonly warnings: Warnings;
  /** Whether a warning is a failure. */
  strict = false;
  private status = 0;

  constructor(private readonly streams: Streams) {
    this.warnings = new Warnings(streams.stderr);
  }

  /** The named files, or standard input. `printsAsItGoes` keeps progress from mixing with output on one terminal. */
  *inputs(
    files: readonly (string | undefined)[],
    flags: CommonFlags,
    printsAsItGoes = true,
  ): Iterable<Input> {
    const { stderr, stdout } = this.streams;
    const showProgress =
      stderr.isTTY === true && !(printsAsItGoes && stdout.isTTY === true && flags.output === undefined);
    for (const file of files.length > 0 ? files : ["-"]) {
      const input = inputFor(file ?? "-", flags, this.streams, showProgress);
      yield { ...input, options: { ...input.options, onWarning: this.warnings.add } };
    }
  }

  /** What watches the paths of a command. */
  watchPaths(flags: PathFlags): PathWatch {
    return new PathWatch(flags, this.warnings.add);
  }

  /** Sends a command's output where the flags say. */
  print(chunks: Chunks, { output = "-" }: CommonFlags): Promise<void> {
    if (output === "-") return writeToStdout(chunks, this.streams.stdout);
    return writeToFile(chunks, output, () => {
      if (this.strict && this.warnings.total > 0) throw new StrictFailure(output);
    });
  }

  /** Tells the user of a failure, and keeps the worst status. */
  report(error: unknown): void {
    const { message, status } = explain(error);
    this.streams.stderr.write(message);
    this.status = Math.max(this.status, status);
  }

  /** Ends the run, and returns its exit status. */
  finish(): number {
    this.warnings.summarize();
    return Math.max(this.status, this.strict && this.warnings.total > 0 ? BAD_XML : 0);
  }
}
