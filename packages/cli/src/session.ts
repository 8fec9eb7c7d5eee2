import { existsSync, fstatSync, type Stats, statSync } from "node:fs";
import type { XmlError } from "@xmlpipe/core";
import { isSpecialFile } from "@xmlpipe/node";
import { DEFAULT_LIMITS, SharedNames } from "@xmlpipe/receiver";
import { colourMessage, wantsColour } from "./colour";
import { BAD_XML, describeError, WriteRefusal } from "./failures";
import type { CommonFlags, PathFlags } from "./flags";
import { catalogFor, type Input, inputFor } from "./input";
import { type Chunks, type FileContext, writeToFile, writeToStdout } from "./output";
import { PathWatch } from "./path-watch";
import type { Streams } from "./terminal";
import { Warnings } from "./warnings";

/** One run of the command: its streams, its warnings and its exit status. */
export class Session implements FileContext {
  readonly warnings: Warnings;
  /** Whether a warning is a failure. */
  strict = false;
  private status = 0;
  /** How many warnings there were before the current input. */
  private earlierWarnings = 0;
  private watch: PathWatch | null = null;
  private sharedNames: SharedNames | null = null;
  private files: readonly string[] = [];

  constructor(readonly streams: Streams) {
    this.warnings = new Warnings(streams.stderr);
  }

  /** The named files, or standard input. `printsAsItGoes` keeps progress from mixing with output on one terminal. */
  inputs(files: readonly (string | undefined)[], flags: CommonFlags, printsAsItGoes = true): Iterable<Input> {
    const { stderr, stdout } = this.streams;
    const showProgress =
      stderr.isTTY === true && !(printsAsItGoes && stdout.isTTY === true && flags.output === undefined);
    this.files = (files.length > 0 ? files : ["-"]).map((file = "-") => file);
    return this.open(flags, showProgress);
  }

  /** Lets small inputs share a name pool. A command whose hints are about each single file must not do that. */
  shareNames({ maxNames }: CommonFlags): void {
    if ((maxNames ?? DEFAULT_LIMITS.maxNames) === DEFAULT_LIMITS.maxNames) {
      this.sharedNames = new SharedNames();
    }
  }

  /** Makes the inputs one at a time, so that each name pool can be freed before the next input is read. */
  private *open(flags: CommonFlags, showProgress: boolean): Iterable<Input> {
    const catalog = catalogFor(flags);
    for (const file of this.files) {
      if (flags.output === undefined) this.earlierWarnings = this.warnings.total;
      const input = inputFor(file, flags, catalog, this.streams, showProgress, this.sharedNames);
      yield { ...input, options: { ...input.options, onWarning: this.warnOfInput } };
    }
  }

  private readonly warnOfInput = (warning: XmlError): void => {
    if (warning.code === "unknown-prefix" && this.watch !== null) this.watch.noteUnknownPrefix(warning);
    else this.warnings.add(warning);
  };

  /** A PathWatch that sends its warnings to this session. */
  watchPaths(flags: PathFlags): PathWatch {
    return (this.watch = new PathWatch(flags, this.warnings.add));
  }

  /** Writes a command's output to the file of `-o`, or to standard output. */
  print(chunks: Chunks, { output = "-" }: CommonFlags, isXml = false): Promise<void> {
    if (output === "-") return writeToStdout(chunks, this.streams.stdout, isXml);
    return writeToFile(chunks, output, this);
  }

  isInput({ dev, ino }: Stats): boolean {
    return this.files.some((file) => {
      const stats = file === "-" ? statOfStdin() : statSync(file, { throwIfNoEntry: false });
      return stats?.dev === dev && stats.ino === ino;
    });
  }

  /** Whether `-o` names a file that the run reads. */
  overwritesInput({ output = "-" }: CommonFlags): boolean {
    return output !== "-" && !isSpecialFile(output) && existsSync(output) && this.isInput(statSync(output));
  }

  warn(warning: XmlError): void {
    this.warnings.add(warning);
  }

  checkMayReplace(file: string): void {
    if (this.strict && this.warnings.total > this.earlierWarnings) {
      throw new WriteRefusal(file, "--strict allows no warning");
    }
  }

  /** Raises the exit status to `BAD_XML` without printing anything, for problems that have been reported already. */
  noteBadXml(): void {
    this.status = Math.max(this.status, BAD_XML);
  }

  /** Prints an error, and keeps the highest exit status so far. */
  report(error: unknown): void {
    const { message, status } = describeError(error);
    const { stderr } = this.streams;
    stderr.write(wantsColour(stderr) ? colourMessage(message, "error") : message);
    this.status = Math.max(this.status, status);
  }

  /** Ends the run, and returns its exit status. */
  finish(): number {
    this.warnings.summarize();
    return Math.max(this.status, this.strict && this.warnings.total > 0 ? BAD_XML : 0);
  }
}

function statOfStdin(): Stats | undefined {
  try {
    return fstatSync(0);
  } catch {
    // Standard input is closed, or is a console on Windows.
    return undefined;
  }
}
