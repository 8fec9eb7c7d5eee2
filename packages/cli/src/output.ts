import { randomUUID } from "node:crypto";
import { chmodSync, createWriteStream, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { printable } from "@xmlpipe/pipeline/internal";
import { aboutFile } from "./failures";
import type { Streams } from "./terminal";

/** What a command prints. */
export type Chunks = AsyncIterable<string | Uint8Array> | Iterable<string>;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes to standard output at the pace of its reader. A closed pipe ends it quietly. */
export async function writeToStdout(chunks: Chunks, stdout: Streams["stdout"]): Promise<void> {
  for await (const chunk of chunks) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
      stdout.write(stdout.isTTY === true ? harmless(chunk) : chunk, done),
    );
    if (error?.code === "EPIPE") return;
    if (error) throw aboutFile(error, "write", "the output");
  }
}

/** A document's control characters must not drive the terminal. Chunks end on whole characters. */
function harmless(chunk: string | Uint8Array): string {
  return Buffer.from(chunk)
    .toString()
    .replace(/[^\t\n]+/g, printable);
}

/** Writes beside the file and renames on success, so that a failure or a signal leaves the file as it was. */
export async function writeToFile(chunks: Chunks, file: string, approve: () => void): Promise<void> {
  const write = (path: string, options: Parameters<typeof createWriteStream>[1]): Promise<void> => {
    const stream = createWriteStream(path, options);
    return file.endsWith(".gz") ? pipeline(chunks, createGzip(), stream) : pipeline(chunks, stream);
  };
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced.
    if (existing?.isFile() === false) {
      await write(file, {});
      return;
    }
    const target = existing === undefined ? file : realpathSync(file);
    const temporary = join(dirname(target), `.${basename(target).slice(0, 50)}.${randomUUID()}.tmp`);
    await withCleanUp(temporary, async () => {
      await write(temporary, { flags: "wx", mode: existing?.mode, flush: true });
      if (existing !== undefined) chmodSync(temporary, existing.mode);
      approve();
      renameSync(temporary, target);
    });
  } catch (error) {
    throw aboutFile(error, "write", file);
  }
}

async function withCleanUp(temporary: string, work: () => Promise<void>): Promise<void> {
  const cleanUp = (): void => {
    for (const signal of SIGNALS) process.off(signal, onSignal);
    rmSync(temporary, { force: true });
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    cleanUp();
    // With the handler gone, the signal ends the process as it usually does.
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    await work();
  } finally {
    cleanUp();
  }
}
