import { rmSync } from "node:fs";
import { setImmediate } from "node:timers/promises";

const paths = new Set<string>();

/** Removes all temporary files, for a process that is ending. */
export function removeTemporaries(): void {
  for (const path of paths) removeTemporary(path);
}

/** Has a file removed if the process exits. Signals are the program's own affair. */
export function deleteOnExit(path: string): void {
  if (paths.size === 0) process.on("exit", removeTemporaries);
  paths.add(path);
}

export function removeTemporary(path: string): void {
  paths.delete(path);
  if (paths.size === 0) process.off("exit", removeTemporaries);
  try {
    rmSync(path, { force: true });
  } catch {
    // There is nobody left to tell.
  }
}

/** Lets a signal that has come take effect. Small files are read and written without a turn of the event loop. */
export async function yieldToSignalHandlers(): Promise<void> {
  // The first may come before the loop has polled again.
  await setImmediate();
  await setImmediate();
}
