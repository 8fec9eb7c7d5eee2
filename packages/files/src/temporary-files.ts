import { rmSync } from "node:fs";
import { setImmediate } from "node:timers/promises";

/** The signals that end a process and can be caught. */
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR2", "SIGALRM", "SIGXCPU"] as const;

const paths = new Set<string>();
let isWatching = false;

function removeAll(): void {
  for (const path of paths) removeTemporary(path);
}

function onSignal(signal: NodeJS.Signals): void {
  removeAll();
  // With the handler gone, the signal ends the process as it usually does.
  process.off(signal, onSignal);
  process.kill(process.pid, signal);
}

/** Has a file removed however the process ends. The handlers stay on, since taking one off loses a signal that waits for it. */
export function addTemporary(path: string): void {
  paths.add(path);
  if (isWatching) return;
  isWatching = true;
  for (const signal of SIGNALS) process.on(signal, onSignal);
  process.on("exit", removeAll);
}

export function removeTemporary(path: string): void {
  paths.delete(path);
  try {
    rmSync(path, { force: true });
  } catch {
    // It could not even be made, and that has been told.
  }
}

/** Lets a signal that has come take effect. Small files are read and written without a turn of the event loop. */
export async function heedSignals(): Promise<void> {
  // The first may come before the loop has polled again.
  await setImmediate();
  await setImmediate();
}
