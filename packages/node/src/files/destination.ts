import {
  closeSync,
  lstatSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";

/** The content to write. */
export type Chunks = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

const MAX_LINKS = 40;
const DESCRIPTOR_FOLDER = new RegExp(`^/(dev|proc/${process.pid}(/task/\\d+)?)/fd$`);

/**
 * The device path for a Windows device such as NUL, or for a named pipe; else null. The long path that Node would
 * make of `NUL` names an ordinary file.
 */
export function windowsDevice(file: string, platform = process.platform): string | null {
  if (platform !== "win32") return null;
  const name = /(?:^|[/\\])(NUL|CON|PRN|AUX|COM[1-9]|LPT[1-9]):?$/i.exec(file)?.[1];
  if (name !== undefined) return `\\\\.\\${name}`;
  const isNamedPipe = /^[/\\]{2}\.[/\\]pipe[/\\]/i.test(file);
  return isNamedPipe ? file : null;
}

/**
 * Follows symbolic links. Returns a path, which need not exist, or the number of one of this process's open
 * descriptors, as for `/dev/stdout`. The file behind a descriptor must not be replaced.
 */
export function followLinks(file: string): string | number {
  let path = file;
  for (let links = 0; links < MAX_LINKS; links++) {
    const folder = realpathSync.native(dirname(path));
    const name = basename(path);
    if (DESCRIPTOR_FOLDER.test(folder) && /^\d+$/.test(name)) return Number(name);
    path = join(folder, name);
    if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() !== true) return path;
    path = resolve(folder, readlinkSync(path));
  }
  // Probably a loop of links: let the system throw its own error.
  return realpathSync.native(file);
}

/** A stream that writes to a descriptor. Node's own stream for standard output treats a partial write as a success. */
export function descriptorStream(descriptor: number): Writable {
  return new Writable({
    write(chunk: Uint8Array, _encoding, done) {
      try {
        for (let at = 0; at < chunk.length;) at += writeSync(descriptor, chunk, at);
      } catch (error) {
        done(error as Error);
        return;
      }
      done();
    },
  });
}

/** Writes the chunks to a stream, and ends it. `open` is called only when the stream's errors can be handled. */
export async function writeTo(open: () => Writable, chunks: Chunks, gzip: boolean): Promise<void> {
  return gzip ? pipeline(chunks, (await import("node:zlib")).createGzip(), open()) : pipeline(chunks, open());
}

/** Whether a regular file starts with gzip's magic number. */
export function isGzipFile(path: string): boolean {
  const head = new Uint8Array(2);
  const descriptor = openSync(path, "r");
  try {
    readSync(descriptor, head);
  } finally {
    closeSync(descriptor);
  }
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** Whether a name is that of a device, a pipe or a folder. */
export function isSpecialFile(file: string): boolean {
  try {
    return file.startsWith("/dev/std") || windowsDevice(file) !== null || !statSync(file).isFile();
  } catch {
    // The code that opens the file will report a better error.
    return false;
  }
}
