import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  openSync,
  renameSync,
  type Stats,
  statSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { XmlError } from "@xmlpipe/core";
import { copyAccessList } from "./access-list";
import { type Chunks, descriptorStream, writeTo } from "./destination";
import { deleteOnExit, yieldToSignalHandlers, removeTemporary } from "./temporary-files";

const WRITE_ELSEWHERE = "to leave that file as it is, write to another";

const versionOf = (file?: Stats): string => [file?.ino, file?.size, file?.mtimeMs, file?.mode].join();

/** A new file beside an old one, which takes its place only on `commit`. An exit leaves none behind. */
export class Replacement {
  /** The new file, open for writing. */
  private readonly descriptor: number;
  private readonly path: string;

  constructor(
    private readonly target: string,
    /** The old file as it was before the job read anything; undefined if there was none. */
    private readonly existing: Stats | undefined,
  ) {
    this.path = join(dirname(target), `.${basename(target).slice(0, 50)}.${crypto.randomUUID()}.tmp`);
    // Opened at once: a file that was still being opened at a failure would appear after its removal.
    this.descriptor = openSync(this.path, "wx", existing === undefined ? 0o666 : 0o600);
    deleteOnExit(this.path);
  }

  write(chunks: Chunks, gzip: boolean): Promise<void> {
    return writeTo(() => descriptorStream(this.descriptor), chunks, gzip);
  }

  /** Gives the new file the old one's owner, group, mode and ACL. Returns what the replacement will lose all the same. */
  private async copyPermissions(): Promise<string[]> {
    const { descriptor, existing } = this;
    if (existing === undefined) return [];
    // The group first: a user who may not give a file away may still be able to set that.
    for (const [uid, gid] of [
      [-1, existing.gid],
      [existing.uid, -1],
    ]) {
      try {
        fchownSync(descriptor, uid, gid);
      } catch {
        // It is told below.
      }
    }
    // Before the mode, whose group bits would otherwise let the group in for a moment.
    const keptAccessList = await copyAccessList(this.target, descriptor);
    fchmodSync(descriptor, existing.mode);
    const { uid, gid } = fstatSync(descriptor);
    return [
      uid !== existing.uid && "its owner",
      gid !== existing.gid && "its group",
      !keptAccessList && "its ACL or extended attributes",
      existing.nlink > 1 && "its other hard links, which keep the old content",
    ].filter((loss) => loss !== false);
  }

  /** Whether the old file may not be written to. Its folder's rights allow the replacement all the same. */
  private get isReadOnly(): boolean {
    if (this.existing === undefined) return false;
    try {
      accessSync(this.target, constants.W_OK);
      // Root may write to any file.
      return (this.existing.mode & 0o222) === 0;
    } catch {
      return true;
    }
  }

  /** Throws if another program has changed, deleted or made the file since the job started. */
  private checkUnchanged(name: string): void {
    const { existing } = this;
    const now = statSync(this.target, { throwIfNoEntry: false });
    if (versionOf(now) === versionOf(existing)) return;
    const change = now === undefined ? "deleted" : existing === undefined ? "made" : "changed";
    const fault = `${name} was ${change} by someone else meanwhile, and was not replaced; run the job again`;
    throw new XmlError("file-conflict", fault);
  }

  /** `name` is the file as the user wrote it. `approve` comes last, and throws if the old file must stay after all. */
  async commit(name: string, warn: (warning: XmlError) => void, approve: () => void): Promise<void> {
    this.checkUnchanged(name);
    if (this.isReadOnly) {
      warn(new XmlError("read-only-file", `replacing ${name}, which is read-only; ${WRITE_ELSEWHERE}`));
    }
    const losses = (await this.copyPermissions()).join(" and ");
    if (losses !== "")
      warn(new XmlError("file-changed", `replacing ${name} loses ${losses}; ${WRITE_ELSEWHERE}`));
    fsyncSync(this.descriptor);
    await yieldToSignalHandlers();
    approve();
    // Again, since the steps above can take long.
    this.checkUnchanged(name);
    renameSync(this.path, this.target);
  }

  /** Call it last, whether or not there was a `commit`. */
  async close(): Promise<void> {
    closeSync(this.descriptor);
    removeTemporary(this.path);
    await yieldToSignalHandlers();
  }
}
