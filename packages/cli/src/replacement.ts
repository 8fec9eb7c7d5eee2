import {
  closeSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
} from "node:fs";
import { basename, dirname, join } from "node:path";

/** The signals that end a process and can be caught. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR2", "SIGALRM", "SIGXCPU"] as const;

/** A new file beside an old one, which takes its place only on `commit`. However the process ends, none is left behind. */
export class Replacement {
  /** The new file, open for writing. */
  readonly descriptor: number;
  private readonly path: string;

  constructor(
    private readonly target: string,
    private readonly existing: Stats | undefined,
  ) {
    this.path = join(dirname(target), `.${basename(target).slice(0, 50)}.${crypto.randomUUID()}.tmp`);
    for (const signal of SIGNALS) process.on(signal, this.onSignal);
    process.on("exit", this.remove);
    try {
      // Opened at once: a file that was still being opened at a failure would appear after its removal.
      this.descriptor = openSync(this.path, "wx", existing === undefined ? 0o666 : 0o600);
    } catch (error) {
      this.stopWatching();
      throw error;
    }
  }

  /** Gives the new file the old one's owner, group and mode. Returns what the replacement will lose all the same. */
  inherit(): string[] {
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
    fchmodSync(descriptor, existing.mode);
    const { uid, gid } = fstatSync(descriptor);
    return [
      uid !== existing.uid && "its owner",
      gid !== existing.gid && "its group",
      existing.nlink > 1 && "its other hard links, which keep the old content",
    ].filter((loss) => loss !== false);
  }

  commit(): void {
    fsyncSync(this.descriptor);
    renameSync(this.path, this.target);
  }

  /** Call it last, whether or not there was a `commit`. */
  close(): void {
    this.remove();
    closeSync(this.descriptor);
  }

  private readonly remove = (): void => {
    this.stopWatching();
    rmSync(this.path, { force: true });
  };

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    this.remove();
    // With the handler gone, the signal ends the process as it usually does.
    process.kill(process.pid, signal);
  };

  private stopWatching(): void {
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
    process.off("exit", this.remove);
  }
}
