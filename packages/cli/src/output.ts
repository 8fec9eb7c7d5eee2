import { createWriteStream, fstatSync, type Stats, statSync } from "node:fs";
import type { Writable } from "node:stream";
import { printable, type XmlError } from "@xmlpipe/core";
import {
  descriptorStream,
  followLinks,
  isGzipFile,
  Replacement,
  windowsDevice,
  writeTo,
} from "@xmlpipe/node";
import { wantsColour, XmlColours } from "./colour";
import { toFileError } from "./failures";
import { watchSignals } from "./signals";
import type { Streams } from "./terminal";

/** What a command prints. */
export type Chunks = AsyncIterable<string | Uint8Array> | Iterable<string>;

/** Writes to standard output, and waits for each write. If the reader closes the pipe, it returns without an error. */
export async function writeToStdout(chunks: Chunks, stdout: Streams["stdout"], isXml = false): Promise<void> {
  const colours = isXml && wantsColour(stdout) ? new XmlColours() : null;
  const shown = (chunk: string | Uint8Array): string =>
    colours?.paint(escapeControls(chunk)) ?? escapeControls(chunk);
  for await (const chunk of chunks) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) =>
      stdout.write(stdout.isTTY === true ? shown(chunk) : chunk, done),
    );
    if (error?.code === "EPIPE") return;
    if (error) throw toFileError(error, "write", "the output");
  }
}

/** Escapes control characters, so that a document cannot send commands to the terminal. Chunks end on whole characters. */
function escapeControls(chunk: string | Uint8Array): string {
  return Buffer.from(chunk)
    .toString()
    .replace(/[^\t\n]+/g, printable);
}

/** The part of `Session` that `writeToFile` needs. */
export interface FileContext {
  readonly streams: Streams;
  /** Whether a file is one that the run reads. */
  isInput(file: Stats): boolean;
  warn(warning: XmlError): void;
  /** Called just before the file is replaced. Throws to leave the file as it was. */
  checkMayReplace(file: string): void;
}

/** A temporary file that has been written, but not yet renamed to its destination. */
export interface PendingFile {
  commit(): Promise<void>;
  /** Call it last, whether or not there was a `commit`. */
  close(): Promise<void>;
}

/** Options that skip or delay the rename. */
interface CommitOptions {
  /** Called after the writing. If it returns true, the old file stays. */
  readonly isUnchanged?: () => boolean;
  /** Called in place of the rename if the destination is an input. The caller must then commit and close the file. */
  readonly postpone?: (pending: PendingFile) => void;
}

/**
 * Writes a temporary file beside `file` and renames it on success, so that an error or a signal leaves `file` as it
 * was. A device, pipe or file descriptor is written directly.
 */
export async function writeToFile(
  chunks: Chunks,
  file: string,
  context: FileContext,
  { isUnchanged, postpone }: CommitOptions = {},
): Promise<void> {
  let gzip = /\.(gz|svgz)$/i.test(file);
  const write = (open: () => Writable): Promise<void> => writeTo(open, chunks, gzip);
  try {
    const device = windowsDevice(file);
    if (device !== null) {
      await write(() => createWriteStream(device, { flags: "r+" }));
      return;
    }
    const target = followLinks(file);
    if (target === 1 && !gzip) {
      await writeToStdout(chunks, context.streams.stdout);
      return;
    }
    if (typeof target === "number") {
      await write(() => (fstatSync(target).isFIFO() ? createWriteStream(file) : descriptorStream(target)));
      return;
    }
    const existing = statSync(file, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced.
    if (existing?.isFile() === false || /[/\\]$/.test(file)) {
      await write(() => createWriteStream(file));
      return;
    }
    const isInput = existing !== undefined && context.isInput(existing);
    gzip ||= isInput && isGzipFile(target);
    watchSignals();
    const replacement = new Replacement(target, existing);
    const pending = { commit: () => commit(replacement, file, context), close: () => replacement.close() };
    let isPostponed = false;
    try {
      await replacement.write(chunks, gzip);
      isPostponed = isInput && postpone !== undefined;
      if (isPostponed) postpone?.(pending);
      else if (isUnchanged?.() !== true) await pending.commit();
    } finally {
      if (!isPostponed) await pending.close();
    }
  } catch (error) {
    throw toFileError(error, "write", file);
  }
}

async function commit(replacement: Replacement, file: string, context: FileContext): Promise<void> {
  try {
    await replacement.commit(
      file,
      (warning) => context.warn(warning),
      () => context.checkMayReplace(file),
    );
  } catch (error) {
    throw toFileError(error, "write", file);
  }
}
