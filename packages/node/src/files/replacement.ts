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

/**
 * A temporary file beside the target, which replaces the target on `commit`. It is deleted if the process exits
 * first.
 */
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
    // Opened synchronously: after a failure, a pending `open` could create the file after the clean-up had run.
    this.descriptor = openSync(this.path, "wx", existing === undefined ? 0o666 : 0o600);
    deleteOnExit(this.path);
  }

  write(chunks: Chunks, gzip: boolean): Promise<void> {
    return writeTo(() => descriptorStream(this.descriptor), chunks, gzip);
  }

  /** Gives the new file the old file's owner, group, mode and ACL. Returns what could not be kept, for a warning. */
  private async copyPermissions(): Promise<string[]> {
    const { descriptor, existing } = this;
    if (existing === undefined) return [];
    // Set the group first: a user who may not change the owner may still be allowed to change the group.
    for (const [uid, gid] of [
      [-1, existing.gid],
      [existing.uid, -1],
    ]) {
      try {
        fchownSync(descriptor, uid, gid);
      } catch {
        // The loss is detected below, and returned.
      }
    }
    // Copy the ACL before the mode, whose group bits would otherwise give the group access for a moment.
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

  /** Whether the old file is read-only. It can still be replaced, since that depends on the folder's permissions. */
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

  /**
   * Renames the new file to the target. `name` is the path as the user wrote it, for messages. `approve` is called
   * just before the rename, and can throw to keep the old file.
   */
  async commit(name: string, warn: (warning: XmlError) => void, approve: () => void): Promise<void> {
    this.checkUnchanged(name);
    if (this.isReadOnly) {
      warn(new XmlError("read-only-file", `replacing ${name}, which is read-only; ${WRITE_ELSEWHERE}`));
    }
    const losses = (await this.copyPermissions()).join(" and ");
    if (losses !== "") {
      warn(new XmlError("file-changed", `replacing ${name} loses ${losses}; ${WRITE_ELSEWHERE}`));
    }
    fsyncSync(this.descriptor);
    await yieldToSignalHandlers();
    approve();
    // Again, since the steps above can take long.
    this.checkUnchanged(name);
    renameSync(this.path, this.target);
  }

  /** Closes the new file, and deletes it unless it was committed. Always call this last. */
  async close(): Promise<void> {
    closeSync(this.descriptor);
    removeTemporary(this.path);
    await yieldToSignalHandlers();
  }
}
