import { rmSync } from "node:fs";
import { setImmediate } from "node:timers/promises";

const paths = new Set<string>();

/** Removes all temporary files, for a process that is ending. */
export function deleteTemporaryFiles(): void {
  for (const path of paths) removeTemporary(path);
}

/** Deletes this file when the process exits. Handling signals is left to the application. */
export function deleteOnExit(path: string): void {
  if (paths.size === 0) process.on("exit", deleteTemporaryFiles);
  paths.add(path);
}

export function removeTemporary(path: string): void {
  paths.delete(path);
  if (paths.size === 0) process.off("exit", deleteTemporaryFiles);
  try {
    rmSync(path, { force: true });
  } catch {
    // This is clean-up, perhaps during exit, so the error cannot be reported.
  }
}

/** Lets the handlers of pending signals run. Small files are read and written without a turn of the event loop. */
export async function yieldToSignalHandlers(): Promise<void> {
  // Twice, because the first callback may run before the event loop has polled for signals.
  await setImmediate();
  await setImmediate();
}
